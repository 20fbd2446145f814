// Loaded before the command line: sends this process SIGNAL at change number SIGNAL_AT under the folder SIGNAL_IN.
const fs = require('node:fs');
const paths = require('node:path');

let count = 0;
for (const name of ['renameSync', 'mkdirSync', 'rmdirSync', 'unlinkSync', 'openSync']) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    const changes =
      paths.resolve(String(path)).startsWith(process.env.SIGNAL_IN) && (name !== 'openSync' || /[w+]/.test(rest[0]));
    if (changes && count++ === Number(process.env.SIGNAL_AT)) {
      fs.writeSync(2, 'signalled\n');
      process.kill(process.pid, process.env.SIGNAL);
    }
    return real(path, ...rest);
  };
}
