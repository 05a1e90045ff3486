export const source = `#include "config.h"
#if 0
int old = 1;
#endif
struct user { char email[64]; int age, *ids; };
int go(struct user *u, void (*done)(int));
static int run(struct user *u) {
  char url[99];
  snprintf(url, sizeof url, "%s/%s", HOST, u->email);
  do { if (!u->ids[0]) break; else continue; } while (u->age--);
  return go(&(struct user){.age = 1}, NULL);
}
`;

export const lowered = `import ./config.h *>*
class user (email as char, age as int, ids as int) {}
static fn run(u as user) as int {
  let url as char
  url = sprintf("%s/%s", HOST, u.email)
  loop last u.age -= 1 {if (! u.ids[0]) {break} else {continue}}
  return go(struct user{age: 1}, NULL)
}`;
