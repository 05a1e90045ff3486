import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Home } from './home.js';
import { Icon } from './icons.js';
import { Message } from './parts.js';

interface Props {
  home: Home['kind'];
  /** Why the last token was refused. */
  problem?: string;
  signIn: (token: string, lasting: boolean) => void;
}

function mistakeIn(token: string): string | undefined {
  if (/^[0-9a-f]{64}$/i.test(token)) return 'That is an organization key. It was not sent, and must never be.';
  return /^[!-~]+$/.test(token) ? undefined : 'That is not a token: paste it alone.';
}

export function SignIn({ home, problem, signIn }: Props): VNode {
  const [mistake, setMistake] = useState<string>();
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const token = (form.get('token') as string).trim();
    setMistake(mistakeIn(token));
    if (!mistakeIn(token)) signIn(token, form.has('lasting'));
  }
  if (home === 'view') {
    return (
      <main class="alone">
        <Message title="Open the address that Portolan printed" heading="h1">
          It ends in <code>#token=…</code>, which keeps other users of this machine out. Each start prints a new one.
        </Message>
      </main>
    );
  }
  return (
    <main class="alone">
      <form class="card sign-in" onSubmit={submit}>
        <h1 class="brand">
          <Icon name="compass" /> Portolan
        </h1>
        <p>Your services, stores, third parties and personal data, under pseudonyms.</p>
        <label for="token">Reader token</label>
        <input id="token" name="token" type="password" autocomplete="off" required autofocus />
        <label class="choice">
          <input type="checkbox" name="lasting" /> Stay signed in on this device
        </label>
        {(mistake ?? problem) && (
          <p class="problem" role="alert">
            {mistake ?? problem}
          </p>
        )}
        <button class="primary">Sign in</button>
        <p class="faint">
          An operator makes one with <code>portolan-aggregator token create --role reader</code>
        </p>
      </form>
    </main>
  );
}
