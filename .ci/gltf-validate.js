// usage: node gltf-validate.js FILE.glb
// Fails if the Khronos validator, found through NODE_PATH, has an error or a warning.
const fs = require('fs');
const validator = require('gltf-validator');

validator.validateBytes(new Uint8Array(fs.readFileSync(process.argv[2]))).then(({issues}) => {
    for (const issue of issues.messages.filter(({severity}) => severity < 2))
        console.error(issue.code, issue.pointer, issue.message);
    process.exitCode = issues.numErrors + issues.numWarnings > 0 ? 1 : 0;
});
