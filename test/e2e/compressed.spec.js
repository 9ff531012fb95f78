import { button, expect, expectAccessible, needBrowser, test, verdict } from './fixtures.js';

needBrowser();

test('the compressed demo is signed off, and a masked cell is traced to its channel and shift', async ({
  page,
  served,
}) => {
  await page.goto(served);
  await page.getByRole('button', { name: 'Open the compressed demo' }).click();
  await expect(page.getByText('demo.codec', { exact: true })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Import summary' })).toContainText('3 channels');
  // The monitor's faults have no safe test, and looking for one takes most of the run.
  await page.getByLabel('Top-up').uncheck();
  await button(page, 'Sign off').click();
  await expect(verdict(page)).toContainText('Safe', { ignoreCase: true, timeout: 120_000 });
  await button(page.getByRole('navigation', { name: 'Views' }), 'Patterns').click();
  await button(page.getByRole('group', { name: 'Show' }), 'Risky').click();
  await button(page, 'Next risky pattern').click();
  await button(page, 'Masked cells').click();
  const table = page.getByRole('table', { name: 'Masked cells' });
  const first = table.getByRole('rowgroup').first();
  await expect(first).toContainText('monitor_capture_reg_0');
  await expect(first).toContainText('channel test_co2, in shift 5');
  await expect(first).toContainText(/\d+ other cells of its (bit|chain)\s+\w+, /);
  await expectAccessible(page);
});
