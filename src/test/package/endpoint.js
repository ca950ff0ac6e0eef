// usage: node endpoint.js <PKCS #12 file> <its password>
// Answers every request for one embedding over HTTPS on loopback, and prints its port.
const [file, passphrase] = process.argv.slice(2);
const pfx = require("node:fs").readFileSync(file);
const server = require("node:https").createServer({ pfx, passphrase }, (request, response) => {
  request.resume().on("end", () => response.end(JSON.stringify({ data: [{ index: 0, embedding: [1, 0] }] })));
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
