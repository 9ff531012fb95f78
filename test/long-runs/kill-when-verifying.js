// Loaded ahead of the command line, so that the kill comes at a known point: when the export is staged.
const write = process.stderr.write.bind(process.stderr);
process.stderr.write = (text, ...more) =>
  String(text).startsWith('Verifying the export') ? process.kill(process.pid, 'SIGKILL') : write(text, ...more);
