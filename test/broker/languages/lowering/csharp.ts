export const source = `using A.B;
using J = C.D;
namespace N.M;
[Route("api/[controller]")]
public class U(IDb db) : Base, I {
  const string Host = "x.com";
  [Required] public string Email { get; set; } = "";
  [HttpGet("{id}", Name = "n")]
  public async Task<U> Go(int id, params string[] r) {
    var u = $"https://{Host}/{id:D2}" + @"a\\b";
    foreach (var i in r) { if (i is string s) continue; else break; }
    switch (id) { case 1: case 2: F(this); break; default: return null; }
    try { using var c = new HttpClient { BaseAddress = new Uri(u) }; await c?.Get<U>(x => x.A ?? b, new { id, N = 1 }); }
    catch (E e) { throw; } finally { id++; }
    for (int i = 0; i < 2; i++) this.Email += cfg["A:B"];
    return id switch { 1 => a, _ => b };
  }
}
public record R(string Name);
enum K { A = 1, B }
`;

export const lowered = `import A.B *>*
import C.D *>J
namespace N.M
@Route("api/[controller]") class U is Base is I (private db as IDb, static final Host as string = "x.com", @Required() public Email as string = "") {
  fn constructor(db as IDb) {SELF.db = db}
  @HttpGet("{id}", Name: "n") public async fn Go(id as int, rest r as string[]) as Task<U> {
    let u = join(join("https://", Host, "/", id), "a\\\\b")
    each i in r {if (is s = i) {continue} else {break}}
    switch id case(1) {} on case(2) {F(SELF); break} case() {return null}
    try {
      let c = HttpClient{BaseAddress: new Uri(u)}
      c.Get<U>(fn (x) {return choice(x.A, b)}, {id: id, N: 1})
    } catch e {throw} finally {id += 1}
    with {let i as int = 0} loop (< i, 2) {SELF.Email += cfg["A:B"]} step {i += 1}
    return do {match id case(1) {a} case() {b}}
  }
}
class R (Name as string) {fn constructor(Name as string) {SELF.Name = Name}}
enum K (static final A = 1, static final B) {}`;
