/** Each page, with its facts as `line use address`. An unknown part is in braces, with its hint. */
export const PAGES = {
  'index.html': {
    text: `<!-- <script src="https://old.test/a.js"></script> -->
<link rel="stylesheet" href="//fonts.test/css?family=A"><link rel="canonical" href="https://me.test/">
<script src="https://user:secret@js.test/v3/#top"></script><script src="/own.js"></script>
<iframe
  SRC=https://frame.test/embed></iframe>
<form action="https://forms.test/f"><img srcset="https://a.test/1.png 1x, https://b.test/2.png 2x"></form>
<a href="https://docs.test/a?b=1&amp;c=2">https://text.test</a><svg xmlns="http://www.w3.org/2000/svg"/>
<style>@import "https://sheet.test/a.css";</style>
<script>
  // fetch('https://comment.test');
  fetch('https://api.test/v1');
</script>
<script type="application/ld+json">{"@context": "https://schema.org"}</script>
<script type="importmap">{"imports": {"a": "https://esm.test/a"}}</script>
<script type="text/x-template"><img src="https://late.test/a.png"></script>`,
    facts: [
      '2 load https://fonts.test/css',
      '2 link https://me.test/',
      '3 load https://js.test/v3/',
      '5 load https://frame.test/embed',
      '6 load https://forms.test/f',
      '6 image https://a.test/1.png',
      '6 image https://b.test/2.png',
      '7 link https://docs.test/a',
      '8 load https://sheet.test/a.css',
      '11 call https://api.test/v1',
      '14 load https://esm.test/a',
      '15 image https://late.test/a.png',
    ],
  },
  'base.jinja': {
    text: `{# <script src="https://old.test/a.js"></script> #}
{% comment %}
<script src="https://older.test/a.js"></script>{% endcomment %}
<script src="https://{{ shop.tenant|default("a") }}.chat.test/w.js?key={{ key }}"></script>
<script src="{% if eu %}https://eu.test/a.js{% else %}https://us.test/a.js{% endif %}"></script>
<script src="{% static 'own.js' %}"></script><script src="{{ cdn or 'https://cdn.test/a.js' }}"></script>
<script>fetch("https://api.test/{{ user.id }}/x", {{ options }});</script>`,
    facts: [
      '4 load https://{tenant}.chat.test/w.js',
      '5 load https://eu.test/a.js',
      '5 load https://us.test/a.js',
      '6 load https://cdn.test/a.js',
      '7 call https://api.test/{id}/x',
    ],
  },
  'page.gohtml': {
    text: `{{/* <script src="https://old.test/a.js"></script> */}}
{{ if .On }}<script src="https://js.test/{{ .Version }}"></script>{{ end }}`,
    facts: ['2 load https://js.test/{Version}'],
  },
  'page.hbs': {
    text: `{{!-- <script src="https://old.test/{{a}}.js"></script> --}}
{{#if on}}<img src="https://img.test/{{{ id }}}">{{/if}}`,
    facts: ['2 image https://img.test/{id}'],
  },
  'show.html.erb': {
    text: `<%# javascript_include_tag "https://old.test/a.js" %>
<!-- <%= javascript_include_tag "https://older.test/a.js" %> -->
<%= javascript_include_tag "https://js.test/#{version}/a.js" %>
<%= link_to "Help", "https://docs.test" %>
<% if on %><iframe src="https://frame.test/<%= @video.id %>"></iframe><% end %>
<% Net::HTTP.get(URI("https://api.test/v1")) %>`,
    facts: ['3 load https://js.test/{version}/a.js', '5 load https://frame.test/{id}', '6 call https://api.test/v1'],
  },
  'page.ejs': {
    text: `<% if (on) { %>
<script src="https://js.test/<%- version %>"></script><% } %>`,
    facts: ['2 load https://js.test/{version}'],
  },
  'page.jsp': {
    text: `<%@ taglib uri="http://java.sun.com/jsp/jstl/core" prefix="c" %>
<%-- <script src="https://old.test/a.js"></script> --%>
<script src="https://\${site.region}.js.test/a.js"></script>`,
    facts: ['3 load https://{region}.js.test/a.js'],
  },
  'thymeleaf.html': {
    text: `<script th:src="@{https://js.test/{v}/a.js(v=\${version})}"></script>
<img th:src="|https://img.test/\${user.id}|">`,
    facts: ['1 load https://js.test/{v}/a.js', '2 image https://img.test/{id}'],
  },
  'Layout.cshtml': {
    text: `@* <script src="https://old.test/a.js"></script> *@
<script src="https://js.test/lib@2/@Model.Version/a.js?k=@Config["Key"]"></script>`,
    facts: ['2 load https://js.test/lib@2/{Version}/a.js'],
  },
  'app.blade.php': {
    text: `{{-- <script src="https://old.test/a.js"></script> --}}
<script src="https://js.test/{{ config('app.version') }}"></script>`,
    facts: ['2 load https://js.test/{version}'],
  },
  'view.php': {
    text: `<?php // <script src="https://old.test/a.js"></script>
?><script src="https://js.test/<?= $version ?>"></script>`,
    facts: ['2 load https://js.test/{version}'],
  },
  'Pay.vue': {
    text: `<template><img :src="\`https://img.test/\${id}\`"></template>
<script setup lang="ts">
import { loadStripe } from '@stripe/stripe-js';
const reply: Response = await fetch('https://api.test/v1');
</script>`,
    facts: ['1 image https://img.test/{id}', '3 import @stripe/stripe-js', '4 call https://api.test/v1'],
  },
  'Pug.vue': {
    text: `<template lang="pug">
iframe(src="https://frame.test/a")
</template>`,
    facts: ['2 load https://frame.test/a'],
  },
  'Map.svelte': {
    text: `<script>fetch(\`https://api.test/\${id}\`);</script>
<img on:click={() => a > b} src="https://img.test/{id}"><iframe src={'https://frame.test/' + id} />`,
    facts: ['1 call https://api.test/{}', '2 image https://img.test/{id}', '2 load https://frame.test/{}'],
  },
  'index.astro': {
    text: `---
const reply = await fetch('https://api.test/v1');
---
{on && <script src="https://js.test/a.js" />}`,
    facts: ['2 call https://api.test/v1', '4 load https://js.test/a.js'],
  },
  'layout.pug': {
    text: `//- script(src='https://old.test/a.js')
  script(src='https://older.test/a.js')
link(rel='stylesheet',
     href='https://sheet.test/#{theme}.css')
li: a.home(href='https://docs.test/' + page) See <img src="https://img.test/a.png">
script.
  fetch('https://api.test/v1');`,
    facts: [
      '4 load https://sheet.test/{theme}.css',
      '5 link https://docs.test/{}',
      '5 image https://img.test/a.png',
      '7 call https://api.test/v1',
    ],
  },
  'layout.haml': {
    text: `-# %script{src: "https://old.test/a.js"}
%script{:src => "https://js.test/a.js"}
%img{src: "https://img.test/#{user.id}"}
= stylesheet_link_tag "https://sheet.test/a.css"
:javascript
  fetch('https://api.test/v1');`,
    facts: [
      '2 load https://js.test/a.js',
      '3 image https://img.test/{id}',
      '4 load https://sheet.test/a.css',
      '6 call https://api.test/v1',
    ],
  },
  'layout.slim': {
    text: `/ script src="https://old.test/a.js"
script async=true src="https://js.test/a.js"
javascript:
  fetch('https://api.test/v1');`,
    facts: ['2 load https://js.test/a.js', '4 call https://api.test/v1'],
  },
  'site.scss': {
    text: `/* @import "https://old.test/a.css"; */
// @import "https://older.test/a.css";
@import url(//fonts.test/css?family=A:wght@400;700);
@namespace svg url(http://www.w3.org/2000/svg);
@font-face { font-family: A; src: local(A), url("https://type.test/#{$name}.woff2"); }
a { content: "https://text.test"; background: url('https://img.test/a.png'); }`,
    facts: ['3 load https://fonts.test/css', '5 load https://type.test/{name}.woff2', '6 image https://img.test/a.png'],
  },
  'study.ipynb': {
    text: `{
 "cells": [
  {
   "cell_type": "markdown",
   "source": [
    "requests.get(\\"https://text.test\\")"
   ]
  },
  {
   "cell_type": "code",
   "source": [
    "%matplotlib inline\\n",
    "import requests\\n",
    "BASE = \\"https://api.test\\""
   ],
   "outputs": [
    {
     "text": [
      "https://out.test"
     ]
    }
   ]
  },
  {
   "source": [
    "requests.get(BASE + \\"/v1\\")\\n",
    "!curl https://data.test/a.csv"
   ],
   "cell_type": "code"
  }
 ]
}`,
    facts: [
      '13 import requests',
      '14 call https://api.test',
      '26 call https://api.test/v1',
      '27 call https://data.test/a.csv',
    ],
  },
};
