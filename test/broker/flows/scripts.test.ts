import t from 'tap';
import { found, marked } from './marked.js';

t.test('JavaScript', async (t) => {
  const files = {
    'package.json': JSON.stringify({
      scripts: { start: 'node server.js' },
      dependencies: { stripe: '1', pg: '1', axios: '1', bcrypt: '1' },
    }),
    'billing.js': `module.exports = require('stripe')(process.env.KEY);`,
    'crm.js': `const axios = require('axios');
      const BASE = 'https://api.hubapi.com';
      exports.push = (what) => axios.post(BASE + '/contacts', { what }); // => phone hubspot
      exports.count = (what) => axios.post(BASE + '/count', { size: what.length });`,
    'server.js': `const stripe = require('./billing');
      const crm = require('./crm');
      const bcrypt = require('bcrypt');
      const { Pool } = require('pg');
      const pool = new Pool();
      async function signUp(req, config) {
        const { email: who, password, ...rest } = req.body;
        await stripe.customers.create({ description: \`for \${who}\` }); // => email stripe
        const secret = await bcrypt.hash(password, 10);
        await pool.query('insert into users values ($1, $2)', [who, secret]); // => email postgresql, password/hashed postgresql
        crm.push(req.body.phone);
        crm.count(req.body.ssn);
        console.log(rest, who.length, who === 'a', req.body.emailVerified, config.email, process.env.EMAIL);
        console.log(req.ip); // => ip_address log
        const all = [];
        all.push(req.body.ssn);
        all.forEach((one) => console.log(one)); // => national_id log
        let shown = who;
        shown = 'hidden';
        console.log(shown);
        let maybe = who;
        if (req.quiet) maybe = 'hidden';
        console.log(maybe); // => email log
        const note = { id: 1, contact: who, tax: req.body.ssn };
        console.log(note.id);
        delete note.tax;
        console.log(JSON.stringify(note)); // => email log
        console.log({ ...note, contact: '' });
        console.log(await bcrypt.compare(password, secret));
        { const who = 'nobody'; console.log(who); }
        new Map().set(who, 1);
        navigator.geolocation.getCurrentPosition(show, (error) => console.log(error));
      }`,
  };
  t.same(await found(files), marked(files));
});

t.test('TypeScript', async (t) => {
  const files = {
    'package.json': JSON.stringify({ scripts: { start: 'node main.js' }, dependencies: { '@sentry/node': '1' } }),
    'src/patient.ts': `export interface Patient { id: string; ssn: string; allergies: string[] }`,
    'src/report.ts': `import * as Sentry from '@sentry/node';
      export class Reporter {
        note(text: string) {
          Sentry.captureMessage(text); // => email sentry, national_id/encrypted sentry
        }
      }`,
    'src/main.ts': `import { Reporter } from './report';
      import type { Patient } from './patient';
      export class Desk {
        constructor(private readonly reporter: Reporter) {}
        admit(who: Patient, email: string, phone: boolean) {
          this.reporter.note(email.trim().toLowerCase());
          this.reporter.note(encrypt(who.ssn));
          this.reporter.note(who.id);
          console.info(who); // => national_id log, allergy log
          console.info(\`\${who}\`, phone);
        }
      }`,
  };
  t.same(await found(files), marked(files));
});

t.test('Python', async (t) => {
  const files = {
    'requirements.txt': 'stripe\npsycopg2\nrequests\nflask\n',
    'shop/__init__.py': '',
    'shop/sms.py': `import requests
URL = "https://api.twilio.com/2010-04-01/Messages"
def text(to, body="hi"):
    requests.post(URL, data={"To": to}) # => phone twilio
`,
    'app.py': `import hashlib, logging, stripe, os
from flask import request
from shop import sms
log = logging.getLogger(__name__)
def sign_up(cursor):
    who = request.form["email"]
    stripe.Customer.create(description=f"for {who}") # => email stripe
    digest = hashlib.sha256(request.form.get("password").encode()).hexdigest()
    cursor.execute("insert into users values (%s)", (digest,)) # => password/hashed postgresql
    sms.text(body=who, to=request.args.get("phone"))
    log.info("signed up %s" % who) # => email log
    log.info("%d", len(who))
    email = os.environ["SENDER"]
    log.info(email)
    who = None
    log.info(who)
`,
  };
  t.same(await found(files), marked(files));
});

t.test('Ruby', async (t) => {
  const files = {
    Gemfile: `gem 'rails'\ngem 'pg'\ngem 'stripe'\n`,
    'app/services/billing.rb': `class Billing
        def enrol(contact)
          Stripe::Customer.create(description: contact) # => email stripe
        end
      end`,
    'app/controllers/users_controller.rb': `class UsersController < ApplicationController
        def create
          @user = User.new(user_params)
          @user.save # => phone postgresql
          Billing.new.enrol(params[:email].downcase)
          Rails.logger.info "born #{params[:date_of_birth]}" # => date_of_birth log
          Rails.logger.info Digest::SHA256.hexdigest(params[:ssn]) # => national_id/hashed log
          shown = params[:email]
          shown = "hidden"
          Rails.logger.info shown
          Rails.logger.info params[:email].present?
          User.order(email: :asc).where(email: nil)
        end

        def user_params
          params.require(:user).permit(:phone, :theme)
        end
      end`,
  };
  t.same(await found(files), marked(files));
});

t.test('PHP', async (t) => {
  const files = {
    'composer.json': JSON.stringify({ require: { 'stripe/stripe-php': '1', 'laravel/framework': '1' } }),
    'compose.yaml': 'services: {shop: {build: ., depends_on: [mysql]}, mysql: {image: mysql}}',
    'app/Billing/Billing.php': `<?php
      namespace App\\Billing;
      class Billing {
        public function enrol($contact) {
          \\Stripe\\Customer::create(['description' => $contact]); // => email stripe
        }
      }`,
    'app/Http/SignUp.php': `<?php
      namespace App\\Http;
      use App\\Billing\\Billing;
      class SignUp {
        public function __construct(private Billing $billing) {}
        public function store($request) {
          $who = $request->input('email');
          $this->billing->enrol($who);
          $row = new Account();
          $row->secret = Hash::make($_POST['password']);
          $row->save(); // => password/hashed mysql
          Log::info("joined: " . $who); // => email log
          Log::info(strlen($who));
          Log::info(config('mail.email'));
          $who = 'hidden';
          error_log($who);
        }
      }`,
  };
  t.same(await found(files), marked(files));
});

t.test('Bash', async (t) => {
  const files = { 'run.sh': 'email="$1"\nlogger "$email" # => email log\nemail=none\nlogger "$email"\n' };
  t.same(await found(files), marked(files));
});

t.test('the request that Flask imports', async (t) => {
  const files = {
    'app.py': `import logging
from flask import request
def sign_up():
    logging.info(request.json["ssn"]) # => national_id log
    logging.info(request.json.get("email")) # => email log
    body = request.get_json()
    logging.info(body["phone"]) # => phone log
    logging.info(request.remote_addr) # => ip_address log
    logging.info(request.json["quantity"], request.method)`,
  };
  t.same(await found(files), marked(files));
});

t.test('clients that are made on one line', async (t) => {
  const files = {
    'app.js': `const pg = require('pg'), cache = require('redis').createClient();
      app.post('/', (req) => {
        cache.set('last', req.body.email); // => email redis
      });`,
  };
  t.same(await found(files), marked(files));
});
