// What the receiver is measured against: Express parsing the same body, and doing nothing with it.
import type { AddressInfo } from 'node:net';
import express from 'express';

const server = express()
  .disable('x-powered-by')
  .disable('etag')
  .post('/webhook', express.json(), (_request, response) => {
    response.status(202).json({ status: 'queued' });
  })
  .listen(0, '127.0.0.1', () => {
    console.log(JSON.stringify({ port: (server.address() as AddressInfo).port, msg: 'Ready' }));
  });
