import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { takeToken } from './address.js';
import { Api } from './api.js';
import { Dashboard } from './dashboard.js';
import type { PageSettings } from './home.js';
import { useLive } from './live.js';
import { Message } from './parts.js';
import { SignIn } from './sign-in.js';
import { recall, remember } from './storage.js';

interface SignedInProps {
  settings: PageSettings;
  token: string;
  signOut: (why?: string) => void;
}

function SignedIn({ settings, token, signOut }: SignedInProps): VNode {
  const api = useMemo(() => new Api(token, settings.kind === 'aggregator'), [token]);
  const live = useLive(api);
  const { inventory, error } = live;
  useEffect(() => {
    if (error?.refused) signOut(error.message);
  }, [error]);
  if (inventory) return <Dashboard settings={settings} inventory={inventory} server={{ api, live, signOut }} />;
  return (
    <main class="alone">
      {error ? (
        <Message title="The inventory could not be loaded" heading="h1" alert>
          {error.message} {error.advice} This page keeps trying.
        </Message>
      ) : (
        <p role="status">Loading the inventory…</p>
      )}
    </main>
  );
}

function Served({ settings }: { settings: PageSettings }): VNode {
  const [session, setSession] = useState<{ token?: string; problem?: string }>(() => ({ token: recall('token') }));
  function signIn(token: string, lasting: boolean): void {
    remember('token', token, lasting ? 'localStorage' : 'sessionStorage');
    setSession({ token });
  }
  function signOut(problem?: string): void {
    remember('token');
    setSession({ problem });
  }
  const [ready, setReady] = useState(false);
  useEffect(() => {
    function look(): void {
      const token = settings.kind === 'view' ? takeToken() : undefined;
      if (token) signIn(token, true);
      setReady(true);
    }
    look();
    addEventListener('hashchange', look);
    return () => removeEventListener('hashchange', look);
  }, []);
  if (!ready) return <main />;
  if (!session.token) return <SignIn home={settings.kind} problem={session.problem} signIn={signIn} />;
  return <SignedIn key={session.token} settings={settings} token={session.token} signOut={signOut} />;
}

export function App({ settings }: { settings: PageSettings }): VNode {
  if (settings.kind === 'file') return <Dashboard settings={settings} inventory={settings.inventory} />;
  return <Served settings={settings} />;
}
