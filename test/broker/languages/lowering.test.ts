import t from 'tap';
import { lowerText } from '../../../broker/languages/lower-text.js';
import { languageNamed } from '../../../broker/languages/registry.js';
import { outline } from './outline.js';

const GRAMMARS = ['bash', 'c', 'cpp', 'csharp', 'kotlin', 'php', 'python', 'ruby', 'rust', 'scala', 'swift'] as const;

for (const grammar of GRAMMARS) {
  const { source, lowered } = await import(`./lowering/${grammar}.js`);
  t.test(grammar, async (t) => {
    t.equal(outline(grammar, source).join('\n'), lowered);

    t.doesNotThrow(() => {
      for (let at = 0; at < source.length; at += 37) {
        outline(grammar, source.slice(0, at));
        outline(grammar, source.slice(0, at) + source.slice(at + 5));
      }
    }, 'a file that is cut off or has a gap is still read');

    const [open, close] = grammar === 'bash' ? ['f $(', ')'] : ['f(', ')'];
    const deep = `${open.repeat(2000)}1${close.repeat(2000)}`;
    const wrapped = {
      php: `<?php ${deep};`,
      rust: `fn g() { ${deep}; }`,
      c: `int a = ${deep};`,
      cpp: `int a = ${deep};`,
      csharp: `${deep};`,
    };
    const { cutShort } = lowerText(languageNamed(grammar), `${wrapped[grammar] ?? deep}\n`);
    t.strictSame([...new Set(cutShort)], [1], 'deep nesting is cut short and reported');
  });
}

t.test("Rust's unit tests are no part of the program", async (t) => {
  t.strictSame(outline('rust', '#[cfg(test)]\nmod tests { fn a() {} }\nfn b() {}'), ['fn b() {}']);
});

t.test('a Kotlin file may end inside an annotation', async (t) => {
  t.equal(outline('kotlin', 'package a\ninterface I\n@R')[0], 'namespace a');
});
