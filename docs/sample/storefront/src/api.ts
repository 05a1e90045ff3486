const API_URL = process.env.API_URL ?? 'http://localhost:8080';
const headers = { 'content-type': 'application/json' };

export interface Customer {
  fullName: string;
  email: string;
  phoneNumber: string;
  password: string;
}

export async function createAccount(customer: Customer): Promise<{ id: string }> {
  const response = await fetch(`${API_URL}/accounts`, { method: 'POST', headers, body: JSON.stringify(customer) });
  return response.json();
}

export async function placeOrder(accountId: string, isbns: string[], cardNumber: string): Promise<unknown> {
  const body = JSON.stringify({ accountId, isbns, cardNumber });
  const response = await fetch(`${API_URL}/orders`, { method: 'POST', headers, body });
  return response.json();
}
