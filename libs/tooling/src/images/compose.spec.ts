import { builtServices } from './compose';

const FILE = `
x-service: &service
  command: [node, .]
services:
  front:
    <<: *service
    build: { args: { SERVICE: front } }
    depends_on: { back: {}, database: {} }
    environment:
      URL: db://user:\${PASSWORD:?see the docs}@database
      LEVEL: \${LEVEL:-info}
      OPTIONAL: \${OPTIONAL:-}
  back:
    <<: *service
    build: { args: { SERVICE: back, RUNTIME: with-git } }
    volumes: ['clones:/var/lib/leadline']
  database:
    image: postgres
`;

it('gives the services that are built, each after its dependencies, with their variables filled in', () => {
  expect(builtServices(FILE, { PASSWORD: 'secret' })).toEqual([
    {
      name: 'back',
      buildArgs: { SERVICE: 'back', RUNTIME: 'with-git' },
      environment: {},
      command: ['node', '.'],
      volumes: ['/var/lib/leadline'],
    },
    {
      name: 'front',
      buildArgs: { SERVICE: 'front' },
      environment: { URL: 'db://user:secret@database', LEVEL: 'info', OPTIONAL: '' },
      command: ['node', '.'],
      volumes: [],
    },
  ]);
});

it('names a required variable that is missing', () => {
  expect(() => builtServices(FILE, {})).toThrow('docker-compose.yml needs PASSWORD');
});
