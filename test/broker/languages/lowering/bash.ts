export const source = `source ./lib.sh
export H="\${HOST:-x.com}" K
A=(a 'b') U+=https://$H/"v1"\${P%/}$'\\n'
go() {
  local id=$1 r="\${A[0]}\${#A}\${U//a/b}"
  if [ -z "$id" ]; then return 1; elif f; then exit 2; else K=1 curl -s "$U/a\\"" | jq . > out; fi
  for i in a b; do continue; done
  for ((i=0; i<2; i++)); do break; done
  until ! f; do x=$(printf '%s' "$id") && g || h; done
  case $id in a|b) f ;& *) g ;; esac
  cat <<T
hi $id
T
}
`;

export const lowered = `import ./lib.sh *>*
H = join(choice(HOST, "x.com"))
A = ["a", "b"]
U += join("https://", H, "/", "v1", P.%("/"), "\\n")
fn go(1) {
  let id = 1
  let r = join(A["0"], (# A), U./("a", "b"))
  if ([ (unary_expression join(id))) {return "1"} else {
    if f() {throw "2"} else {
      jq(".", stdin: curl("-s", join(U, "/a\\""), K: "1"), redirect: (> "out"))
    }
  }
  each i in ["a", "b"] {continue}
  with {i = "0"} loop (< i, "2") {break} step {i += 1}
  loop (! (! f())) {
    if (&& x = printf("%s", join(id)), g()) {} else {h()}
  }
  match id case("a", "b") {f()} on case() {g()}
  return cat(redirect: (<< join("hi ", id, "\\n")))
}`;
