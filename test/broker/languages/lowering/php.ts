export const source = `<?php
namespace App\\Http;
use A\\B\\{C, D as E};
#[Entity(table: "u")]
class U extends Base {
  const HOST = 'x.com';
  private ?string $email = null;
  public function __construct(private Db $db) {}
  public static function go(int $id, ...$r): string {
    $u = "https://{$this->h}/$id/$r[k]" . self::HOST;
    foreach ($r as $k => $v) { while ($v) { if ($k) continue 2; elseif ($v) break; else $u .= 'a'; } }
    switch ($id) { case 1: f(); default: g(); }
    try { \\Http\\Client::get($u, ['a' => 1], fn($x) => $x ?? 2); } catch (E $e) { throw new X($e); } finally { echo $u; }
    [$a, 'k' => $b] = $r;
    return match ($id) { 1, 2 => 'a', default => <<<T
      b $id
      T };
  }
}
`;

export const lowered = `namespace App.Http
import A.B.C *>C
import A.B.D *>E
@Entity(table: "u") class U is Base (static final HOST = "x.com", private email as ?string = null, private db as Db) {
  public fn constructor(private db as Db) {SELF.db = db}
  public static fn go(id as int, rest r) as string {
    u = join(join("https://", SELF.h, "/", id, "/", r["k"]), SELF.HOST)
    loop 310: {
      each [k, v] in r {
        loop v {
          if k {continue loop 310} else {if v {break} else {u += "a"}}
        }
      }
    }
    switch id case(1) {f()} on case() {g()} on
    try {
      Http.Client.get(u, {a: 1}, fn (x) {return choice(x, 2)})
    } catch e {throw new X(e)} finally {echo(u)}
    {a, k: b} = r
    return do {match id case(1, 2) {"a"} case() {join("b ", id)}}
  }
}`;
