// The page's side of the file association, with the served app behind a stand-in for Electron's bridge.
import path from 'node:path';
import { decode } from '../../core/service/api/wire.ts';
import { expect, needBrowser, test } from './fixtures.js';

needBrowser();

test('the page opens the project that the desktop hands it, and says why if it cannot', async ({
  page,
  served,
  folder,
}) => {
  async function call(method, data) {
    const options = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(data) };
    return decode(await (await fetch(new URL(`api/${method}`, served), options)).arrayBuffer());
  }
  const project = path.join(folder, 'handed-over.launchsafe');
  await call('project.open', { path: project, create: true });
  await call('project.close', {});

  // No job runs here, so the page's wait for one never ends.
  await page.exposeFunction('callService', (method, data) =>
    method === 'jobs.watch' ? new Promise(() => {}) : call(method, data),
  );
  await page.addInitScript((first) => {
    const onOpenProject = (listener) => (window.handOver = listener)(first);
    window.launchsafe = {
      call: (...args) => window.callService(...args),
      onCommand() {},
      setTheme() {},
      onOpenProject,
    };
  }, project);
  await page.goto(served);
  await expect(page.getByRole('banner')).toContainText('handed-over');
  await page.evaluate((file) => window.handOver(file), path.join(folder, 'absent.launchsafe'));
  await expect(page.getByRole('alert').first()).toContainText('absent.launchsafe');
});
