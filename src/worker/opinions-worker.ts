import { parentPort } from 'node:worker_threads';
import { agreementOn } from '../present/panel/compare';
import { opinionsWithPlots } from '../present/panel/opinions';
import { connect } from '../study/run/remote';

const api = { agreementOn, opinionsWithPlots };

export type OpinionsWorkerApi = typeof api;

if (parentPort) connect(parentPort, api);
