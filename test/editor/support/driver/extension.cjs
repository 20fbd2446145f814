// Runs the function that a test sends over a socket in the run's private folder, and answers with its result.
const fs = require('node:fs');
const net = require('node:net');
const vm = require('node:vm');
const vscode = require('vscode');

async function answer(request) {
  try {
    const { source, args } = JSON.parse(request);
    return JSON.stringify({ value: await vm.runInThisContext(`(${source})`)(vscode, ...args) });
  } catch (error) {
    return JSON.stringify({ error: String(error?.stack ?? error) });
  }
}

exports.activate = () => {
  const folder = process.env.TEST_DRIVER_FOLDER;
  fs.mkdirSync(folder, { recursive: true });
  const server = net.createServer({ allowHalfOpen: true }, (socket) => {
    const chunks = [];
    socket.on('error', () => socket.destroy());
    socket.on('data', (chunk) => chunks.push(chunk));
    socket.on('end', async () => socket.end(await answer(Buffer.concat(chunks).toString())));
  });
  server.listen(`${folder}/${process.pid}`);
};
