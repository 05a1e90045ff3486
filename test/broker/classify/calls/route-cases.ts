import { type Files, node, spring } from '../../../support/systems.js';

const go = (main: string, more: Files = {}) => ({
  'go.mod': 'module shop',
  'main.go': `package main\n${main}`,
  ...more,
});
const dotnet = (files: Files) => ({ 'Shop.csproj': '<Project Sdk="Microsoft.NET.Sdk.Web"></Project>', ...files });

/** A framework, a service written with it, and all its routes. */
export const ROUTE_CASES: [string, Files, string][] = [
  [
    'net/http',
    go(`import "net/http"
      func main() {
        api := http.NewServeMux()
        api.HandleFunc("GET /users/{id}", user)
        http.Handle("/api/", http.StripPrefix("/api", api))
        http.HandleFunc("/health", health)
        http.Get("/not-served")
      }`),
    'ANY /health, GET /api/users/{}',
  ],
  [
    'Gin, with a group given to another package',
    go(
      `import ("github.com/gin-gonic/gin"; "shop/users")
      func main() { r := gin.Default(); v1 := r.Group("/v1"); v1.GET("/ping", ping); users.Register(v1.Group("/users")) }`,
      {
        'users/routes.go': `package users\nimport "github.com/gin-gonic/gin"
        func Register(g *gin.RouterGroup) { g.POST("", create); g.Handle("DELETE", "/:id", remove) }`,
      },
    ),
    'DELETE /v1/users/{}, GET /v1/ping, POST /v1/users',
  ],
  [
    'Echo',
    go(`import "github.com/labstack/echo/v4"
      func main() { e := echo.New(); g := e.Group("/admin", auth); g.PUT("/users/:id", put); e.Any("/all", all) }`),
    'ANY /all, PUT /admin/users/{}',
  ],
  [
    'chi',
    go(`import "github.com/go-chi/chi/v5"
      func main() {
        r := chi.NewRouter()
        r.Route("/articles", func(r chi.Router) {
          r.With(paged).Get("/", list)
          r.Route("/{id:[0-9]{3}}", func(r chi.Router) { r.Delete("/", remove) })
        })
        r.Mount("/admin", admin())
        r.Route("/tags", tags)
        client.Get("/not-served", &result)
      }
      func tags(r chi.Router) { r.Post("/", add) }
      func admin() http.Handler { r := chi.NewRouter(); r.Get("/accounts", accounts); return r }`),
    'DELETE /articles/{}, GET /admin/accounts, GET /articles, POST /tags',
  ],
  [
    'gorilla',
    go(`import "github.com/gorilla/mux"
      func main() {
        s := mux.NewRouter().PathPrefix("/v2").Subrouter()
        s.HandleFunc("/cart", cart).Methods(http.MethodGet, "POST")
        s.Methods("PUT").Path("/item").Handler(item)
      }`),
    'GET /v2/cart, POST /v2/cart, PUT /v2/item',
  ],
  [
    'Spring',
    {
      ...spring('shop', { settings: 'server.servlet.context-path: /shop\nversion: v3' }),
      'shop/src/main/java/Paths.java': 'class Paths { static final String ORDERS = "/orders"; }',
      'shop/src/main/java/Orders.java': `@RestController @RequestMapping(Paths.ORDERS) class Orders extends Crud implements Refunds {
        @GetMapping({"", "/{id}"}) void get() {}
        @RequestMapping(path = "\${version}/new", method = {RequestMethod.POST}) void add() {} }`,
      'shop/src/main/java/Refunds.java': 'interface Refunds { @PutMapping("/refund") void refund(); }',
      'shop/src/main/java/Crud.java': 'abstract class Crud { @DeleteMapping("/{id}") void remove() {} }',
      'shop/src/main/java/Unused.java': 'interface Unused { @PutMapping("/unused") void f(); }',
      'shop/src/main/java/Users.java': '@FeignClient("users") interface Users { @GetMapping("/users") void f(); }',
    },
    'DELETE /shop/orders/{}, GET /shop/orders, GET /shop/orders/{}, POST /shop/orders/v3/new, PUT /shop/orders/refund',
  ],
  [
    'JAX-RS',
    {
      'App.java': '@ApplicationPath("api") class App {}',
      'Loans.java': '@Path("/loans") class Loans { @GET void all() {} @DELETE @Path("{id}") void f() {} }',
      'Hub.java': 'import retrofit2.http.GET; interface Hub { @GET("repos") void f(); }',
    },
    'DELETE /api/loans/{}, GET /api/loans',
  ],
  [
    'Express',
    {
      ...node(
        '',
        `const express = require('express'); const app = express();
        app.use('/api', auth, require('./routes'));
        app.get('env'); app.get(['/a', '/b'], page); cache.get('/key', fallback);
        require('./admin')(app);`,
      ),
      'routes/index.js': `import { Router } from 'express'; import { users } from './users.js';
        const router = Router(); router.use('/users', users); export default router;`,
      'routes/users.js': `import express from 'express'; export const users = express.Router();
        users.route('/:id').get(show).delete(remove);`,
      'admin.js': `module.exports = (app) => { app.post('/admin', admin) };`,
    },
    'DELETE /api/users/{}, GET /a, GET /api/users/{}, GET /b, POST /admin',
  ],
  [
    'Fastify',
    {
      ...node(
        '',
        `import Fastify from 'fastify'; import cart from './cart.js'; const f = Fastify();
        f.register(cart, { prefix: '/cart' }); f.route({ method: ['GET', 'HEAD'], url: '/up', handler });
        f.register(async (inner) => { inner.put('/x', { handler }) }, { prefix: '/v1' });`,
      ),
      'cart.js': `export default async function cart(fastify) { fastify.post('/items', { schema }, add) }`,
    },
    'GET /up, HEAD /up, POST /cart/items, PUT /v1/x',
  ],
  [
    'Koa',
    node(
      '',
      `import Router from '@koa/router'; const outer = new Router(); const inner = new Router({ prefix: '/users' });
      inner.get('/:id', show); inner.post('users.list', list); outer.use('/api', inner.routes());`,
    ),
    'GET /api/users/{}, POST /api/users/users.list',
  ],
  [
    'NestJS',
    {
      ...node('', `app.setGlobalPrefix('api')`),
      'cats.ts': `@Controller({ path: 'cats' }) export class Cats { @Get(':id') one() {} @Post() add() {} }`,
    },
    'GET /api/cats/{}, POST /api/cats',
  ],
  [
    'Next.js',
    {
      ...node(''),
      'src/app/(shop)/api/items/[id]/route.ts': 'export async function GET() {} export const DELETE = guarded(f);',
      'pages/api/users/index.js': 'export default function handler() {}',
      'pages/about.js': 'export default function About() {}',
    },
    'ANY /api/users, DELETE /api/items/{}, GET /api/items/{}',
  ],
  [
    'Flask',
    {
      'app.py': `from flask import Flask\nfrom views import bp\ndef create():\n  app = Flask(__name__)
  app.register_blueprint(bp, url_prefix="/v2")\n  @app.route("/", methods=["GET", "POST"])\n  def home(): pass`,
      'views.py': `from flask import Blueprint\nbp = Blueprint("a", __name__, url_prefix="/v1")
@bp.route("/users/<int:id>")\n@mock.patch("a.b")\ndef user(id): pass`,
    },
    'GET /, GET /v2/users/{}, POST /',
  ],
  [
    'FastAPI',
    {
      'app/main.py': `from fastapi import FastAPI\nfrom .routers import items\napp = FastAPI()
app.include_router(items.router, prefix="/api")`,
      'app/routers/items.py': `from fastapi import APIRouter\nrouter = APIRouter(prefix="/items")
@router.put("/{id}")\ndef put(id): pass\n@router.get("")\ndef all(): pass`,
    },
    'GET /api/items, PUT /api/items/{}',
  ],
  [
    'Django',
    {
      'site/urls.py': `from django.urls import include, path\nurlpatterns = [path("blog/", include("blog.urls"))]`,
      'blog/urls.py': `from django.urls import include, path, re_path\nfrom rest_framework import routers
router = routers.DefaultRouter()\nrouter.register(r"tags", Tags)
urlpatterns = [re_path(r"^(?P<year>[^/]{4})/$", year), path("api/", include(router.urls)),
  path("<slug:post>/", include([path("edit/", edit)]))]`,
    },
    'ANY /blog/api/tags, ANY /blog/api/tags/{}, ANY /blog/{}, ANY /blog/{}/edit',
  ],
  [
    'Rails',
    {
      'config/routes.rb': `Rails.application.routes.draw do
        root to: 'home#show'
        get '/about(/:page)' => 'pages#about'
        namespace :api do
          draw :admin
          resources :users, only: %i[index destroy] do
            get :search, on: :collection
            member { post 'ban' }
            resource :avatar, only: :show
          end
        end
      end`,
      'config/routes/admin.rb': `match 'stats', to: 'a#b', via: [:put]`,
    },
    'DELETE /api/users/{}, GET /, GET /about, GET /api/users, GET /api/users/search, GET /api/users/{}/avatar, ' +
      'POST /api/users/{}/ban, PUT /api/stats',
  ],
  [
    'ASP.NET',
    dotnet({
      'Orders.cs': `[ApiController, Route("api/[controller]")] class OrdersController : ControllerBase {
        [HttpGet("{id:int}")] void Get() {} [HttpPost, Route("[action]")] void CancelAsync() {} [HttpGet("~/up")] void Up() {} }`,
      'Base.cs': '[Route("v2/[controller]")] abstract class ApiControllerBase : ControllerBase {}',
      'Users.cs': 'class UsersController : ApiControllerBase { [HttpDelete] void Remove() {} }',
      'Home.cs': 'class HomeController : Controller { [HttpGet] void About() {} }',
      'Program.cs': `var api = app.MapGroup("v1").RequireAuthorization(); api.MapPut("/items/{id}", Put);
        app.MapGroup("/carts").MapCarts();`,
      'Carts.cs': `static class Carts { static void MapCarts(this RouteGroupBuilder group) { group.MapGet("/", All); } }`,
    }),
    'DELETE /v2/Users, GET /Home/About, GET /api/Orders/{}, GET /carts, GET /up, POST /api/Orders/Cancel, PUT /v1/items/{}',
  ],
  [
    'Laravel',
    {
      'routes/api.php': `<?php Route::middleware('auth')->prefix('v1')->group(function () {
        Route::apiResource('photos', Photos::class)->only(['index', 'show']);
        Route::group(['prefix' => 'me'], fn () => Route::match(['put'], '/{field?}', 'Me@put')->name('me'));
      });`,
    },
    'GET /api/v1/photos, GET /api/v1/photos/{}, PUT /api/v1/me/{}',
  ],
  [
    'Symfony',
    { 'src/Blog.php': `<?php #[Route('/blog')] class Blog { #[Route('/{slug}', methods: ['GET'])] function f() {} }` },
    'GET /blog/{}',
  ],
  [
    'Ktor',
    { 'App.kt': `import io.ktor.server.routing.*\nfun f() { routing { route("/a") { get("{id}") { }; post { } } } }` },
    'GET /a/{}, POST /a',
  ],
  [
    'Axum',
    {
      'src/main.rs': `use axum::{routing::get, Router};
      fn users() -> Router { Router::new().route("/{id}", get(show).put(save)) }
      fn main() { let app = Router::new().nest("/users", users()); }`,
    },
    'GET /users/{}, PUT /users/{}',
  ],
  [
    'Rocket',
    {
      'src/main.rs': `#[get("/<id>?<page>")] fn show() {}\nfn main() { rocket::build().mount("/items", routes![show]); }`,
    },
    'GET /items/{}',
  ],
  [
    'Rocket, through modules',
    {
      'src/main.rs': `mod api;\nfn main() { rocket::build().mount([base(), "/api"].concat(), api::all_routes()); }`,
      'src/api/mod.rs':
        'mod notes;\npub fn all_routes() -> Vec<Route> { let mut r = Vec::new(); r.append(&mut notes::routes()); r }',
      'src/api/notes.rs': 'pub fn routes() -> Vec<Route> { routes![add] }\n#[post("/notes")] fn add() {}',
    },
    'POST /api/notes',
  ],
  [
    'an index file that hands a router on, mounted twice',
    {
      ...node('', `import { users } from './routes'; app.use(users); app.use('/v1', users); app.use('/', users);`),
      'routes/index.js': `export { default as users } from './users.js';`,
      'routes/users.js': `const r = require('express').Router(); r.get('/users', list); export default r;`,
    },
    'GET /users, GET /v1/users',
  ],
  [
    'a helper that is given the router',
    node('', `function setUp(router) { addRoute(router, 'post', '/users', add); copy(router, '/a', b) }`),
    'POST /users',
  ],
  ['Flask-RESTful', { 'api.py': `api.add_resource(User, "/me", "/users/<id>")` }, 'ANY /me, ANY /users/{}'],
  [
    'WebFlux',
    {
      'A.java': `import static org.springframework.web.reactive.function.server.RequestPredicates.GET;
        class A { Object f() { return route(GET("/orders/{id}"), h::one); } }`,
    },
    'GET /orders/{}',
  ],
  [
    'routers that mount each other',
    node(
      '',
      `const a = require('express')(), b = require('express')(); a.use('/b', b); b.use('/a', a); b.get('/x', f);`,
    ),
    'GET /b/x',
  ],
];
