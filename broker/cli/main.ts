import { runProgram } from '../../shared/program.js';

void runProgram('portolan', 'Maps services, stores, third parties and personal data from source code.', {
  scan: { summary: 'list the services, stores, third parties and personal data', load: () => import('./scan.js') },
  up: { summary: 'run an aggregator and a broker on this machine, with no set-up', load: () => import('./up.js') },
  view: { summary: "show an aggregator's dashboard with real names, on this machine", load: () => import('./view.js') },
  diff: { summary: 'compare the third parties, stores and flows of two revisions', load: () => import('./diff.js') },
  check: { summary: 'fail if the code breaks a policy on vendors and flows', load: () => import('./check.js') },
  keygen: { summary: 'print a new organization key', load: () => import('./keygen.js') },
  broker: { summary: 'keep an aggregator current, under pseudonyms', load: () => import('./broker.js') },
  reveal: { summary: 'give the real name or place behind a pseudonym', load: () => import('./reveal.js') },
  doctor: { summary: "check a broker's set-up, and say how to mend it", load: () => import('./doctor.js') },
  trace: { summary: 'print what a line depends on, or what depends on it', load: () => import('./trace.js') },
  explain: { summary: 'say why a host, file or component was or was not reported', load: () => import('./explain.js') },
  urls: { summary: 'list the URLs in files, as url-detector does', load: () => import('./urls.js') },
  query: { summary: 'run a Tree-sitter query over files', load: () => import('./query.js') },
  parse: { summary: "print a file's syntax tree", load: () => import('./parse.js') },
  highlight: { summary: 'print a file in colour, for a terminal or as HTML', load: () => import('./highlight.js') },
  languages: { summary: 'list the grammars and their named queries', load: () => import('./languages.js') },
  'init-config': { summary: 'write a config file with the defaults', load: () => import('./init-config.js') },
});
