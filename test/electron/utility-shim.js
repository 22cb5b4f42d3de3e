// Loaded first in each stand-in utility process. As in Electron there is no `process.send`, only `parentPort`, whose
// messages arrive wrapped in an event and wait until there is a listener.
const send = process.send.bind(process);
const listen = process.on.bind(process);

process.send = undefined;
process.parentPort = {
  postMessage: (message) => send(message, () => {}),
  on: (_, listener) => listen('message', (data) => listener({ data, ports: [] })),
};
