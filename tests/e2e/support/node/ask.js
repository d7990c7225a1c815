// Asks for the move in each view on stdin, knowing nothing but the .proto files.
// Usage: node ask.js PROTO_DIR ADDRESS ROBOTS NODES SCHEDULER [STRATEGY_ID]
const grpc = require('@grpc/grpc-js');
const loader = require('@grpc/proto-loader');
const fs = require('fs');

const [protoDir, address, robots, nodes, scheduler, strategyId] = process.argv.slice(2);
const api = grpc.loadPackageDefinition(loader.loadSync('ringsynth/v1/ringsynth.proto', {
  includeDirs: [protoDir], enums: String, longs: Number,
}));
const client = new api.ringsynth.v1.RingSynth(
    address, grpc.credentials.createInsecure(), {'grpc.enable_http_proxy': 0});
const problem = {robots, nodes, scheduler: `SCHEDULER_${scheduler.toUpperCase()}`};

const stream = client.StreamNextMove();
stream.on('data', (answer) => {
  console.log(answer.move.replace('MOVE_', '').toLowerCase(), answer.cost ?? '-');
});
stream.on('end', () => client.close());
for (const line of fs.readFileSync(0, 'utf8').trim().split('\n')) {
  stream.write({problem, strategyId, view: {gaps: line.split(' ').map(Number)}});
}
stream.end();
