export const source = `use a::b::{self, C as D, e::*};
extern crate x as y;
mod m { pub const H: &str = "x.com"; }
#[derive(Serialize)]
#[serde(rename = "u")]
pub struct U { #[serde(skip)] pub email: String }
enum K { A = 1, B(u8), C { n: u8 } }
impl<T> I for U<T> {
  #[get("/a")]
  pub async fn go(&self, id: u8, Json(b): Json<B>) -> R {
    let mut u: S = format!("https://{}/{id}", self.h.trim(), k = m::H);
    let Some(v) = Self::f::<T>(r#"a"#, &u)? else { return; };
    'o: for (i, _) in r { if let U { email, n: k } = i { continue 'o } else if a && let B = c { break } else { u += "a"; } }
    match id { 1 | 2 => f(), Some(n) if n > 1 => { g() } None => h(), _ => panic!("a") }
    while a { c.get(|x, y: u8| x[0].1).await; }
    loop { break 1; }
    U { email, n: vec![1], ..d }
  }
}
`;

export const lowered = `import a.b *>b
import a.b.C *>D
import a.b.e *>*
import x *>y
class m (static final H = "x.com") {}
@derive(Serialize) @serde(rename: "u") class U is I (@serde(skip) email as String) {}
enum K (static final A = 1, static final B, static final C) {}
@get("/a") async fn U.go(id as u8, b as Json<B>) as R {
  let u as S = join("https://", SELF.h.trim(), "/", id)
  let v = SELF.f<T>("a", u)
  if (pattern) {} else {return}
  o: {
    each [i, _] in r {
      if (is {email: email, n: k} = i) {continue o} else {if (&& a, (is _ = c)) {break} else {u += "a"}}
    }
  }
  match id case(1, 2) {f()} case((pattern), (> n, 1)) binds n {g()} case(None) {h()} case() {throw panic("a")}
  loop a {c.get(fn (x, y as u8) {return x[0].1})}
  loop {1; break}
  return U{email: email, n: [1], ...d}
}`;
