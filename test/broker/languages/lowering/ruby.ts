export const source = `require "net/http"
module A
  class U < Base
    HOST = "x.com".freeze
    attr_reader :email
    has_many :posts, dependent: :destroy
    def initialize(n, k: 1, *r, &b) = @n = n
    def self.go(u)
      return unless u
      u.each { |a, b| next if a; puts "https://#{HOST}/#{b}" }
      t = <<~T
        hi #{u.email}
      T
      case u when 1, 2 then Foo::Bar.new(a: 1) else ENV.fetch("A") { "b" } end
    rescue E => e
      raise X, e
    ensure
      done
    end
  end
end
while x do break end
`;

export const lowered = `import net/http
class A () {
  class U is Base (static final HOST = "x.com".freeze, email, n) {
    attr_reader("email")
    has_many("posts", dependent: "destroy")
    fn constructor(n, k = 1, rest r, b) {SELF.n = n}
    static fn go(u) {
      try {
        if (! u) {return}
        u.each(fn (a, b) {
          if a {return}
          return puts(join("https://", HOST, "/", b))
        })
        t = join("hi ", u.email, "\\n")
        match u case(1, 2) {return new Foo.Bar(a: 1)} case() {return ENV.fetch("A", "b")}
      } catch e {throw [X, e]} finally {done}
    }
  }
}
loop x {break}`;
