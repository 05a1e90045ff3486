// Runs a Dockerfile's steps without an engine. Each stage is a clean folder, and this machine stands for its base image.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../../shared/package-path.js';

/** Copies what `.dockerignore` lets through. */
export function makeContext(folder: string): string {
  for (const [, path] of readFileSync(packagePath('.dockerignore'), 'utf8').matchAll(/^!(.+)$/gm)) {
    cpSync(packagePath(path!), join(folder, path!), { recursive: true });
  }
  return folder;
}

export async function buildImage(dockerfile: string, context: string, folder: string) {
  const stages = new Map<string, string>();
  const image = {
    root: '',
    cwd: '',
    env: {} as Record<string, string>,
    uid: 0,
    entrypoint: [''],
    cmd: [''],
    healthcheck: [''],
    notRun: [] as string[],
  };
  /** Moves the absolute paths that the Dockerfiles use into a stage's folder. */
  const inside = (text: string, root = image.root) => text.replace(/(?<=^|[\s="])\/(opt|var|source)\b/g, `${root}/$1`);
  const list = (text: string) => JSON.parse(inside(text.slice(text.indexOf('[')))) as string[];

  for (const [, instruction, rest = ''] of readFileSync(dockerfile, 'utf8')
    .replaceAll('\\\n', '')
    .matchAll(/^([A-Z]+) (.*)$/gm)) {
    const words = rest.split(/ +/);
    if (instruction === 'FROM') {
      image.root = image.cwd = join(folder, words[2] ?? 'final');
      stages.set(`--from=${words[2]}`, image.root);
      mkdirSync(image.root, { recursive: true });
    } else if (instruction === 'WORKDIR') {
      mkdirSync((image.cwd = inside(rest)), { recursive: true });
    } else if (instruction === 'COPY') {
      const stage = stages.get(words[0]!);
      const to = join(image.cwd, words.at(-1)!);
      for (const word of words.slice(stage ? 1 : 0, -1)) {
        const from = stage ? inside(word, stage) : join(context, word);
        const intoFolder = to.endsWith('/') && statSync(from).isFile();
        cpSync(from, intoFolder ? join(to, basename(from)) : to, { recursive: true, verbatimSymlinks: true });
      }
    } else if (instruction === 'RUN' && rest.startsWith('apt-get')) {
      image.notRun.push(rest);
    } else if (instruction === 'RUN') {
      const env = { ...process.env, npm_config_local_prefix: undefined, NODE_OPTIONS: undefined, ...image.env };
      await promisify(execFile)('sh', ['-c', inside(rest)], { cwd: image.cwd, env, maxBuffer: Infinity });
    } else if (instruction === 'ENV') {
      Object.assign(image.env, Object.fromEntries(words.map((word) => inside(word).split('='))));
    } else if (instruction === 'USER') {
      image.uid = Number.parseInt(rest);
    } else if (instruction === 'ENTRYPOINT' || instruction === 'CMD' || instruction === 'HEALTHCHECK') {
      image[instruction.toLowerCase() as 'cmd'] = list(rest);
    } else if (instruction !== 'VOLUME' && instruction !== 'EXPOSE') {
      throw new Error(`${relative(packagePath(), dockerfile)}: ${instruction} is not rehearsed`);
    }
  }
  return image;
}
