// Plays the system and the page against the packaged app that APP names, and prints what it saw as JSON.
import { setImmediate } from 'node:timers/promises';
import { app, becomeReady, load, loadPage, seen } from './stand-in-electron.js';

const { APP, RUN } = process.env;
// A packaged app has no script among its arguments.
process.argv.splice(1, 1);
await load(APP);
if (seen.quit) {
  await becomeReady();
  console.log(JSON.stringify({ handover: seen.handover, window: seen.url }));
  process.exit(0);
}
await becomeReady();

const opened = [];
const bridge = loadPage();
bridge.onOpenProject((project) => opened.push(project));
await setImmediate();
for (const request of [
  () => app.emit('second-instance', {}, [], '/', { project: '/second.launchsafe' }),
  () => app.emit('second-instance', {}, [], '/', {}),
  () => app.emit('open-file', { preventDefault() {} }, '/finder.launchsafe'),
]) {
  request();
  await setImmediate();
}

async function call(method, request) {
  const { value, error } = await bridge.call(method, request);
  if (error) throw new Error(error.message);
  return value;
}

async function finish(job) {
  while (job.status === 'running') job = await call('jobs.watch', { seen: job.revision });
  if (job.status !== 'done') throw new Error(JSON.stringify(job));
  return job.result;
}

const { setup } = await call('project.openDemo', {});
await call('project.open', { path: opened[0], create: true });
const { run } = await finish(await call('jobs.run', JSON.parse(RUN)));
for (const format of ['pdf', 'xlsx']) {
  const name = `report.${format}`;
  await finish((await call('exports.start', { run, format, name, to: { path: name } })).job);
}
const { summary } = await call('runs.get', { run });

const page = await (await seen.serve({ url: seen.url })).text();
const assets = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, address]) => new URL(address, seen.url).href);
const statuses = await Promise.all(assets.map(async (url) => (await seen.serve({ url })).status));
const isCancelled = (url) => new Promise((resolve) => seen.filterRequest({ url }, ({ cancel }) => resolve(cancel)));
const cancelled = await Promise.all([...assets, 'https://example.invalid/'].map(isCancelled));
const foreignCall = await loadPage('https://example.invalid/')
  .call('app.info', {})
  .catch((error) => error.message);

// Electron emits this for a full heap, and an emitter throws an 'error' that nothing listens to.
seen.utilityProcesses[0].child.emit('error', 'FatalError', 'a test');

const { focused, webPreferences } = seen;
const scripts = [...new Set(seen.utilityProcesses.map(({ script }) => script))];
const demo = Object.values(setup.files).flat();
console.log(
  JSON.stringify({ opened, focused, demo, summary, statuses, cancelled, foreignCall, scripts, webPreferences }),
);
app.emit('will-quit', { preventDefault() {} });
