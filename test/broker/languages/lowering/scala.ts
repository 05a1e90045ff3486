export const source = `package a.b
import c.{D => E, F}, g._
import h.I
@Entity(name = "u")
case class U(@Email email: String = "", private val n: Int) extends Base(n) with I {
  private val h: String = "x.com"
  def go(id: Int, r: String*)(implicit e: E): U = {
    var u = s"https://$h/\${id + 1}\\n" + """a"""
    val (a, b) = r
    for (i <- r if i > 1; j = i) yield f(i)
    id match { case 1 | 2 => f(); g() case U(e, _) if e => g() case x: T => h() case _ => return null }
    try { c.get[U](u, k = 1) { x => x getOrElse 2 } } catch { case e: E => throw new X(e) } finally { u += "a" }
    while (!a) r.map(_.a).map { case (k, v) => Map("a" -> v) }
    if (a) this.b else new T { def a = (x: Int, y) => 1 }
  }
}
object O { def f: Int }
enum K { case A, B; case C extends K("c") }
`;

export const lowered = `namespace a.b
import c.D *>E
import c.F *>F
import g *>*
import h.I *>I
@Entity(name: "u") class U is Base is I (@Email() email as String, private final n as Int, private final h as String = "x.com") {
  fn constructor(@Email() email as String = "", private final n as Int) {SELF.email = email; SELF.n = n}
  super(n)
  fn go(id as Int, rest r as String*, e as E) as U {
    let u = join(join("https://", h, "/", join(id, 1), "\\n"), "a")
    const [a, b] = r
    each i in r {if (> i, 1) {let j = i; f(i)}}
    match id case(1, 2) {f(); g()} case((pattern), e) binds [e] {g()} case((pattern)) binds x {h()} case() {return null}
    try {c.get<U>(u, k: 1, fn (x) {return x.getOrElse(2)})} catch e {throw new X(e)} finally {u += "a"}
    loop (! a) {
      r.map(fn (_) {return _.a}).map(fn (_) {
        match _ case((pattern)) binds [k, v] {return {a: v}}
      })
    }
    if a {return SELF.b} else {
      return new T(do {
        class () {fn a() {return fn (x as Int, y) {return 1}}}
      })
    }
  }
}
class O () {fn f() as Int {}}
enum K (static final A, static final B, static final C = new K("c")) {}`;
