export const source = `import os, a.b as c
from .x import y as z
@app.route("/u/<id>", methods=["GET"])
async def f(a: int, b="x", *r, **k) -> "U":
    u = f"https://{a}.x.com/{b!r}" "/v1"
    for i, j in p:
        if i: continue
        elif j: break
        else: pass
    try: g("%s/a" % u, k=[n for n in m if n])
    except E as e: raise X(e)
    finally: h(lambda q: q or 1)
    with open(p) as w: return await w.read()
class U(Base):
    email: str = Field("e")
    def __init__(self, n): self.n = n
match v:
    case {"a": w}: f(w)
    case "x" | "y": g()
    case _: h()
`;

export const lowered = `import os *>os
import a.b *>c
import .x y>z
@app.route("/u/<id>", methods: ["GET"]) async fn f(a as int, b = "x", rest r, rest k) as U {
  u = join("https://", a, ".x.com/", b, "/v1")
  each [i, j] in p {if i {continue} else {if j {break}}}
  try {g("%s/a".%(u), k: do {let n = m[_]; n; [n]})} catch e {throw new X(e)} finally {h(fn (q) {return choice(q, 1)})}
  try {w = open(p); return w.read()}
}
class U is Base (email as str = new Field("e"), n) {fn constructor(n) {SELF.n = n}}
match v case("a") binds [w] {f(w)} case("x", "y") {g()} case() {h()}`;
