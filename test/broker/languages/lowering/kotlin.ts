export const source = `package a.b
import c.D as E
import f.*
@Entity(name = "u")
data class U(@field:Email val email: String = "", n: Int) : Base(n), I by x {
  @Value("\\\${a.b}") private lateinit var host: String
  val p by lazy { "x" }
  val q: String get() = "y"
  init { f() }
  constructor(a: Int) : this("", a) { g() }
  companion object { const val H = "x.com" }
  @GetMapping("/a")
  suspend fun String.go(@Body id: Int = 1, vararg r: String): U? {
    val u = "https://$host/\${id + 1}\\n" + """a$id"""
    val (a, b) = r
    o@ for (i in r) { if (i !is T) continue@o else if (a) break else { x += 1 } }
    when (val s = id) { 1, 2 -> f(); is T -> { g() }; in 1..2 -> h(); else -> return null }
    try { c?.get<U>(u, k = *r) { x, y -> x ?: y!! } } catch (e: E) { throw X(e) } finally { i++ }
    do { r.map { it[0] } } while (a to b)
    while (true) f(::g, this@U.a, object : I { fun a() = 1 }, fun(x: Int) = x)
    return@go if (a) null else b as U
  }
}
enum class K(val u: String) { A("a"), B }
interface I
@RestController
@RequestMapping("/v1")
class C {
  private val h = "a"
}
`;

export const lowered = `namespace a.b
import c.D *>E
import f *>*
@Entity(name: "u") class U is Base is I (@Email() final email as String, @Value("\${a.b}") private lateinit host as String, final p = "x", final q as String = "y", const static final H = "x.com") {
  fn constructor(@Email() final email as String = "", n as Int) {SELF.email = email}
  super(n)
  {f()}
  fn constructor(a as Int) {SELF("", a); g()}
  @GetMapping("/a") suspend fn go(@Body() id as Int = 1, rest r as String) as U? {
    const u = join(join("https://", host, "/", join(id, 1), "\\n"), join("a", id))
    const [a, b] = r
    o: {
      each i in r {
        if (is i) {continue o} else {if a {break} else {x += 1}}
      }
    }
    with {let s = id} match s case(1, 2) {f()} case((pattern)) {g()} case((in (.. 1, 2))) {h()} case() {return null}
    try {
      c.get<U>(u, ...k: r, fn (x, y) {return choice(x, y)})
    } catch e {throw new X(e)} finally {i += 1}
    loop last [a, b] {r.map(fn (it) {return it[0]})}
    loop true {
      f(g, SELF.a, do {class is I () {fn a() {return 1}}}, fn (x as Int) {return x})
    }
    return do {if a {null} else {b}}
  }
}
enum K (final u as String, static final A = new K("a"), static final B) {fn constructor(final u as String) {SELF.u = u}}
interface I () {}
@RestController() @RequestMapping("/v1") class C (private final h = "a") {}`;
