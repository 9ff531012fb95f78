// npm run icons   Draws resources/icons from renderer/mark.svg.
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { ICONS } from '../electron/identity.ts';
import { chromiumPath } from './chromium.js';
import { root } from './parts.js';

const LINUX_SIZES = [16, 32, 48, 64, 128, 256, 512];
const WINDOWS_SIZES = [16, 24, 32, 48, 64, 256];
const MAC_SIZES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic13: 256, ic09: 512, ic14: 512, ic10: 1024 };
/** The icons of macOS leave a margin. */
const MAC_SHARE = 0.8;

const mark = fs.readFileSync(path.join(root, 'renderer/mark.svg'), 'utf8');
await using browser = await chromium.launch({ executablePath: chromiumPath() });
const page = await browser.newPage();

async function draw(size: number, share = 1): Promise<Buffer> {
  await page.setViewportSize({ width: size, height: size });
  const style = `body { margin: 0 } svg { position: fixed; inset: 0; margin: auto; width: ${100 * share}vw }`;
  await page.setContent(`<style>${style}</style>${mark}`);
  return page.screenshot({ omitBackground: true });
}

/** A directory of 16 bytes for each picture, and then the pictures. */
async function windowsIcon(): Promise<Buffer> {
  const directory = Buffer.alloc(6 + 16 * WINDOWS_SIZES.length);
  directory.writeUInt16LE(1, 2);
  directory.writeUInt16LE(WINDOWS_SIZES.length, 4);
  const parts: Buffer[] = [directory];
  for (const [index, size] of WINDOWS_SIZES.entries()) {
    const picture = await draw(size);
    const entry = directory.subarray(6 + 16 * index);
    // Width, height (0 stands for 256), no palette, one plane, 32 bits a pixel.
    entry.set([size % 256, size % 256, 0, 0, 1, 0, 32, 0]);
    entry.writeUInt32LE(picture.length, 8);
    entry.writeUInt32LE(Buffer.concat(parts).length, 12);
    parts.push(picture);
  }
  return Buffer.concat(parts);
}

function tagged(tag: string, content: Buffer): Buffer {
  const header = Buffer.alloc(8, tag);
  header.writeUInt32BE(header.length + content.length, 4);
  return Buffer.concat([header, content]);
}

async function macIcon(): Promise<Buffer> {
  const parts = [];
  for (const [tag, size] of Object.entries(MAC_SIZES)) parts.push(tagged(tag, await draw(size, MAC_SHARE)));
  return tagged('icns', Buffer.concat(parts));
}

const save = (name: string, content: Buffer) => fs.writeFileSync(path.join(root, ICONS, name), content);
fs.mkdirSync(path.join(root, ICONS), { recursive: true });
for (const size of LINUX_SIZES) save(`${size}x${size}.png`, await draw(size));
save('icon.ico', await windowsIcon());
save('icon.icns', await macIcon());
