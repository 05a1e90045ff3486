import { Analytics } from '@segment/analytics-node';
import * as Sentry from '@sentry/node';
import { algoliasearch } from 'algoliasearch';
import express from 'express';
import Redis from 'ioredis';
import { createAccount, placeOrder, type Customer } from './api.ts';

Sentry.init({ dsn: process.env.SENTRY_DSN });
const analytics = new Analytics({ writeKey: process.env.SEGMENT_WRITE_KEY! });
const search = algoliasearch(process.env.ALGOLIA_APP_ID!, process.env.ALGOLIA_API_KEY!);
const sessions = new Redis(process.env.REDIS_URL!);

const app = express();
app.use(express.json());

app.get('/books', async (req, res) => {
  res.json(await search.searchSingleIndex({ indexName: 'books', searchParams: { query: String(req.query.q) } }));
});

app.post('/signup', async (req, res) => {
  const customer: Customer = req.body;
  const { id } = await createAccount(customer);
  await sessions.set(`session:${id}`, customer.email);
  analytics.identify({ userId: id, traits: { email: customer.email } });
  res.status(201).json({ id });
});

app.post('/checkout', async (req, res) => {
  res.json(await placeOrder(req.body.accountId, req.body.isbns, req.body.cardNumber));
});

app.listen(3000);
