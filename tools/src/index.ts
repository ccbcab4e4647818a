// For tests and benchmarks that put a stack together from its parts.

export { startProxy } from './chaos/proxy.ts';
export { compatibility } from './contracts/avro/compatibility.ts';
export { parseSchema } from './contracts/avro/parse.ts';
export { fillWithDemo, loadDemo } from './demo/demo.ts';
export { loadService, loadServices, serviceNames } from './services.ts';
export { DEMO, emailOf, organizationNamed, signInLocally } from './stack/accounts.ts';
export { type Addresses, StackDirectory } from './stack/directory.ts';
export { environmentOf, installSchema, installTopics, type KafkaEnvironment } from './stack/install.ts';
export { startKafka } from './stack/kafka/broker.ts';
export { fetchJars } from './stack/kafka/jars.ts';
export { readMailbox } from './stack/mailbox.ts';
export { freePort } from './stack/ports.ts';
export { ensureDatabase, queryOnce, startPostgres } from './stack/postgres.ts';
export { livePid, startTimeOf } from './stack/processes.ts';
export { makeSecrets, type Secrets } from './stack/secrets.ts';
