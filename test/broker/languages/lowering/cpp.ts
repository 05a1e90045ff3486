export const source = `#include <curl/curl.h>
#define H "x.com"
#define U "https://" H "/a"
#define F(x) g(x)
#ifdef A
using namespace std;
#else
typedef struct { char *email; } user;
#endif
namespace n { class U : public B<T> { public: static const string h = "a"; U(int n) : n_(n) {} ~U(); int f(); }; }
enum K { A = 1, B };
const char *U::go(const string &id, int r[] = 0, ...) {
  string u("a" H "b"), *p = new T{1}; auto [a, b] = r; T t{.k = 1}; string w(id);
  for (auto &i : r) { if (int k = 1; k) continue; else goto e; }
  switch (id) { case 1: f(); default: break; }
  try { this->c.get<U>(std::getenv("A"), [&](int x) { return x[0]; }); } catch (const E &e) { throw X(e); }
  for (int i = 0; i < 2; i++) s << "a" << (char)*i;
e: return a ? nullptr : 'b';
}
`;

export const lowered = `import curl/curl.h *>*
const H = "x.com"
const U = join("https://", H, "/a")
class user (email as char) {}
class U is B<T> (static const h as string = "a") {fn constructor(n as int) {SELF.n_ = n}}
enum K (static final A = 1, static final B) {}
const fn U.go(id as string, r as int = 0) as char {
  let u as string = new string(join("a", (ERROR H), "b"))
  let p as string = new T(1)
  let [a, b] = r
  let t as T = {k: 1}
  let w as string = new string(id)
  each i in r {
    with {let k as int = 1} if k {continue} else {goto e}
  }
  switch id case(1) {f()} on case() {break} on
  try {
    SELF.c.get<U>(std.getenv("A"), fn (x as int) {return x[0]})
  } catch e {throw X(e)}
  with {let i as int = 0} loop (< i, 2) {s.append(join("a", i))} step {i += 1}
  e: {return choice(a ? nullptr, "b")}
}`;
