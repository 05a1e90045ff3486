import t from 'tap';
import { spring } from '../../support/systems.js';
import { found, marked } from './marked.js';

t.test('Java', async (t) => {
  const folder = 'shop/src/main/java/shop';
  const files = {
    ...spring('shop', { uses: ['org.postgresql:postgresql', 'com.stripe:stripe-java', 'starter-openfeign'] }),
    ...spring('post'),
    [`${folder}/Customer.java`]: `package shop; @Data class Customer { Long id; String email; }`,
    [`${folder}/Visitor.java`]: `package shop; class Visitor { Long id; String phone; }`,
    [`${folder}/Customers.java`]: `package shop;
      import org.springframework.data.jpa.repository.JpaRepository;
      interface Customers extends JpaRepository<Customer, Long> {}`,
    [`${folder}/Post.java`]: `package shop;
      import org.springframework.cloud.openfeign.FeignClient;
      @FeignClient(name = "post") interface Post { @PostMapping("/letters") void mail(String to); }`,
    [`${folder}/Billing.java`]: `package shop; interface Billing { void enrol(String contact); }`,
    [`${folder}/BillingImpl.java`]: `package shop;
      import com.stripe.model.Account;
      class BillingImpl implements Billing {
        public void enrol(String contact) {
          Map<String, Object> params = new HashMap<>();
          params.put("note", contact);
          Account.create(params); // => email stripe
        }
      }`,
    [`${folder}/Keeper.java`]: `package shop;
      class Keeper {
        private Customers all;
        void keep(Customer one) { all.save(one); } // => email postgresql
        void blank() { all.save(new Customer()); }
      }`,
    [`${folder}/Desk.java`]: `package shop;
      class Desk {
        @Value("\${mail.password}") private String password;
        private Billing billing;
        private Post post;
        private RestTemplate restTemplate;
        void join(Customer customer, Visitor visitor, @RequestParam("ssn") String id, HttpServletRequest request) {
          billing.enrol(customer.getEmail());
          post.mail(request.getParameter("postcode")); // => postal_address post
          restTemplate.postForObject("https://api.hubapi.com/contacts", visitor, String.class); // => phone hubspot
          log.info("{}", customer); // => email log
          log.info("{} {} {}", visitor, customer.getId(), password);
          log.info(new StringBuilder().append(id).toString()); // => national_id log
          log.info(passwordEncoder.encode(request.getParameter("password"))); // => password/hashed log
          customer.setEmail(null);
          log.info("{}", customer);
          id = "hidden";
          log.info(String.format("%s", id));
        }
      }`,
  };
  t.same(await found(files), marked(files));
});

t.test('Go', async (t) => {
  const files = {
    'go.mod': 'module acme.dev/shop\nrequire github.com/lib/pq v1.0.0\n',
    'crm/crm.go': `package crm
      import ("bytes"; "encoding/json"; "net/http")
      const base = "https://api.hubapi.com"
      func Push(what any) error {
        body, err := json.Marshal(what)
        log.Println(err)
        http.Post(base+"/contacts", "application/json", bytes.NewReader(body)) // => email hubspot, phone hubspot
        return err
      }`,
    'main.go': `package main
      import ("database/sql"; "log"; "acme.dev/shop/crm"; _ "github.com/lib/pq")
      type User struct { ID int; Email string; Phone string }
      type Store struct { handle *sql.DB }
      func (s *Store) Join(u *User, r *http.Request, cfg Config) {
        crm.Push(u)
        sum := sha256.Sum256([]byte(r.FormValue("password")))
        s.handle.Exec("insert into users values ($1, $2)", u.Email, sum) // => email postgresql, password/hashed postgresql
        for _, one := range []string{u.Phone} {
          log.Printf("%s", one) // => phone log
        }
        log.Println(u.ID, len(u.Email), cfg.Password)
        who := u.Email
        if who := "nobody"; true {
          log.Println(who)
        }
        log.Println(fmt.Sprintf("<%s>", who)) // => email log
        u.Email, u.Phone = "", ""
        log.Printf("%+v", u)
      }
      func ask(u *User) (int, string) { return u.ID, u.Phone }
      func main() { id, _ := ask(load()); log.Println(id) }`,
  };
  t.same(await found(files), marked(files));
});

t.test('C#', async (t) => {
  const files = {
    'Shop.csproj': `<Project Sdk="Microsoft.NET.Sdk.Web"><ItemGroup>
      <PackageReference Include="Stripe.net" /><PackageReference Include="Npgsql" /></ItemGroup></Project>`,
    'Member.cs': `namespace Shop; public class Member { public int Id { get; set; } public string Phone { get; set; } }`,
    'Billing.cs': `using Stripe;
      namespace Shop;
      public class Billing {
        public async Task Enrol(string contact) {
          var service = new CustomerService();
          await service.CreateAsync(new CustomerCreateOptions { Description = contact }); // => email stripe
        }
      }`,
    'Desk.cs': `namespace Shop;
      public class Desk {
        private readonly Billing _billing;
        private readonly ShopDbContext _context;
        private readonly ILogger<Desk> _logger;
        public async Task Join(Member member, string email, SmtpSettings mail) {
          await _billing.Enrol(email);
          _context.Members.Add(member); // => phone postgresql
          _logger.LogInformation($"joined {email}"); // => email log
          _logger.LogInformation(JsonSerializer.Serialize(member)); // => phone log
          _logger.LogInformation("{A} {B} {C}", member, member.Id, mail.Password);
          email = "hidden";
          Console.WriteLine(email);
        }
      }`,
  };
  t.same(await found(files), marked(files));
});

const WITHIN_A_FILE = {
  'Desk.kt': `fun show(text: String) { println(text) } // => email log
    fun join(user: User) {
      var shown = user.email
      show("joined $shown")
      shown = "hidden"
      println(shown)
      println(user.emailVerified)
    }`,
  'desk.rs': `fn show(text: &str) { println!("{}", text); } // => email log
    fn join(user: &User) {
      let shown = user.email.clone();
      show(&format!("joined {}", shown));
      let shown = "hidden";
      println!("{}", shown);
      println!("{}", user.email.len());
    }`,
  'Desk.scala': `object Desk {
      def show(text: String): Unit = println(text) // => email log
      def join(user: User): Unit = {
        var shown = user.email
        show(s"joined $shown")
        shown = "hidden"
        println(shown)
      }
    }`,
  'Desk.swift': `func show(_ text: String) { print(text) } // => email log
    func join(user: User) {
      var shown = user.email
      show("joined \\(shown)")
      shown = "hidden"
      print(shown)
      print(user.email.count)
    }`,
  'desk.c': `void show(const char *text) { printf("%s", text); } // => email log
    void join(struct user *user) {
      const char *shown = user->email;
      show(shown);
      shown = "hidden";
      puts(shown);
      printf("%d", strlen(user->email));
    }`,
  'desk.cpp': `void show(const std::string &text) { spdlog::info("{}", text); } // => email log
    void join(const User &user) {
      std::string shown = user.getEmail();
      show("joined " + shown);
      shown = "hidden";
      spdlog::info(shown);
      spdlog::info(user.getEmail().size());
    }`,
};

for (const [path, text] of Object.entries(WITHIN_A_FILE)) {
  t.test(path, async (t) => t.same(await found({ [path]: text }), marked({ [path]: text })));
}
