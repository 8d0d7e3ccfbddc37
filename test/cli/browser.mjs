#!/usr/bin/env node
// Stands for a browser in which the person is signed in already.
await fetch(process.argv[2]);
