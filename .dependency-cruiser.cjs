const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

module.exports = {
  forbidden: [
    rule(
      'contracts-stand-alone',
      'Integrators use contracts on their own.',
      { path: '^contracts/' },
      { path: '^(platform|services|tools|test)/' },
    ),
    rule(
      'platform-knows-no-service',
      'The platform knows no business term.',
      { path: '^platform/' },
      { path: '^(services|tools|test)/' },
    ),
    rule(
      'services-stay-apart',
      'A service imports contracts and platform, and reaches another service only through events or its API.',
      { path: '^services/([^/]+)/' },
      { path: '^(services|tools|test)/', pathNot: '^services/$1/' },
    ),
    rule(
      'services-use-the-front-door',
      "A service uses the platform's and the contracts' entry points, not their insides.",
      { path: '^services/' },
      {
        path: '^(platform|contracts)/src/',
        pathNot: '^(platform|contracts)/src/(index|runtime|tables|testing|forms/index)\\.ts$',
      },
    ),
    rule(
      'services-leave-storage-to-the-platform',
      'Events are the only way to write, and Prisma the way to read.',
      { path: '^services/' },
      { path: 'node_modules/(pg|graphile-worker|@types/pg)/' },
    ),
    rule(
      'kafkajs-in-one-folder',
      'So that it can be replaced.',
      { pathNot: '^platform/src/kafka/' },
      { path: 'node_modules/kafkajs/' },
    ),
    rule(
      'resolvable',
      'An import that cannot be followed would escape the rules above.',
      {},
      { couldNotResolve: true },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules|/generated/' },
    exclude: { path: '(^|/)dist/|^services/console/bundle/' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      mainFields: ['main', 'types'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
