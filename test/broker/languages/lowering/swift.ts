export const source = `import Foundation
import struct A.B
@objc(u) final class U: Base, I {
  @Field(key: "e") private var email: String = "", k = 2
  static let h = "x.com"
  var p: String { return "a" }
  var q: Int { get { 1 } set { f(newValue) } }
  init(n: Int) { self.n = n; super.init() }
  func go(_ id: Int = 1, to r: String...) async throws -> U? {
    let u = "https://\\(h)/\\(id + 1)\\n" + #"a\\#(b)"#
    let (a, b) = r
    guard let v = URL(string: u), a > 1 else { throw X.bad }
    o: for i in r where i > 1 { if let w = i as? T, let z { continue o } else if a { break } else { x += 1 } }
    switch id { case 1, 2: f(); fallthrough
    case .a(let n) where n > 1: g()
    default: return nil }
    do { try await c?.get(u, k: ["a": 1]) { x, y in x ?? y! } } catch let e as E { f(e) } catch { g(error) }
    defer { r.map { $0[0] } }
    repeat { f(.post, [1], !a) } while a
    while let a = b { }
    return a ? nil : Foo<T>(b)
  }
}
enum K: String { case a = "x", b; case c(Int) }
extension U { func f() {} }
protocol I { var a: Int { get }; func f() }
`;

export const lowered = `import Foundation *>*
import A.B *>B
@objc(u) class U is Base is I (@Field(key: "e") private email as String = "", @Field(key: "e") private k = 2, static final h = "x.com", p as String = "a", q as Int) {
  get fn q() {return 1}
  set fn q(newValue) {f(newValue)}
  fn constructor(n as Int) {SELF.n = n; super.init()}
  fn go(id as Int = 1, rest r as String) as U? {
    const u = join(join("https://", h, "/", join(id, 1), "\\n"), join("a", b))
    const [a, b] = r
    let v = new URL(string: u)
    if (&& (is v), (> a, 1)) {} else {throw X.bad}
    o: {
      each i in r {
        if (> i, 1) {
          with {let w = i} if (&& (is w), z) {continue o} else {if a {break} else {x += 1}}
        }
      }
    }
    switch id case(1, 2) {f()} on case((pattern), (> n, 1)) binds [n] {g()} case() {return nil}
    try {
      c.get(u, k: {a: 1}, fn (x, y) {return choice(x, y)})
    } catch e {f(e)} catch error {g(error)}
    defer {r.map(fn ($0) {return $0[0]})}
    loop last a {f(_.post, [1], (! a))}
    with {let a = b} loop (is a) {}
    return choice(a ? nil, new Foo<T>(b))
  }
}
enum K is String (static final a = "x", static final b = "b", static final c = "c") {}
class U () {fn f() {}}
interface I (a as Int) {fn f() {}}`;
