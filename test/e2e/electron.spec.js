import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { _electron } from '@playwright/test';
import { electronBinary, hasDisplay } from '../../build/electron-binary.js';
import { root } from '../../build/parts.js';
import { button, expect, test, verdict } from './fixtures.js';

if (!process.env.LAUNCHSAFE_REQUIRE_ELECTRON) {
  test.skip(!electronBinary(), 'the Electron binary has not been downloaded: run "npx install-electron"');
  test.skip(!hasDisplay(), 'there is no display: use xvfb-run');
}

test('the desktop app signs off the demo in a window with no Node, and opens projects', async ({ folder }) => {
  const args = [root, `--user-data-dir=${folder}`];
  const env = { ...process.env, LAUNCHSAFE_HOME: folder };
  async function inApp(more, action) {
    const app = await _electron.launch({ executablePath: electronBinary(), args: [...args, ...more], env });
    try {
      await action(await app.firstWindow());
    } finally {
      await app.close();
    }
  }

  await inApp([], async (page) => {
    await page.getByRole('button', { name: 'Open the demo' }).click();
    await page.getByLabel('Effort').selectOption('fast');
    await button(page, 'Sign off').click();
    await expect(verdict(page)).toContainText('The exported patterns are safe', { timeout: 180_000 });
    const exposed = await page.evaluate(() => [typeof require, typeof process, Object.keys(window.launchsafe)]);
    const bridge = ['call', 'pick', 'pathOf', 'onCommand', 'setTheme', 'onOpenProject'];
    expect(exposed).toEqual(['undefined', 'undefined', bridge]);
  });

  const [demo, copy] = ['demo', 'copy'].map((name) => path.join(folder, `${name}.launchsafe`));
  copyFileSync(demo, copy);
  await inApp([demo], async (page) => {
    await expect(verdict(page)).toContainText('The exported patterns are safe');
    await once(spawn(electronBinary(), [...args, copy], { env, stdio: 'inherit' }), 'exit');
    const current = () => page.evaluate(async () => (await window.launchsafe.call('project.current', {})).value.path);
    await expect.poll(current).toBe(copy);
  });
});
