// usage: node gltf-play.js FILE.glb ANIMATION <STREAM
// Plays that animation (from 0) in three.js, found through NODE_PATH, at the times of a stream in
// world space. Fails unless each node, and the mesh around it, is where the stream has it, and
// each missing marker is hidden.
const fs = require('fs');
const path = require('path');

const TOLERANCE = 5e-5, LARGEST_RADIUS = 0.0181;

function fail(...words) {
    console.error(...words);
    process.exit(1);
}

// The mesh's vertices that follow this node, as posed.
function verticesOf(three, mesh, node) {
    const joints = mesh.geometry.attributes.skinIndex, found = [];
    for (let i = 0; i < joints.count; i++)
        if (mesh.skeleton.bones[joints.getX(i)] === node)
            found.push(mesh.getVertexPosition(i, new three.Vector3()));
    return found;
}

function checkNode(three, scene, node, name, row) {
    const wanted = new three.Vector3(...['px', 'py', 'pz'].map(field => row[`${name}.${field}`]));
    const turn = new three.Quaternion(...['qx', 'qy', 'qz', 'qw'].map(field => row[`${name}.${field}`]));
    const place = node.getWorldPosition(new three.Vector3());

    if (Number.isNaN(wanted.x)) {
        if (!row.isJoint.has(name) && node.scale.x !== 0)
            fail(name, 'is not hidden at', row.time);
        return;
    }
    if (!(place.distanceTo(wanted) < TOLERANCE) || Math.abs(node.scale.x - 1) > 1e-5)
        fail(name, 'is at', place, 'and not', wanted, 'at', row.time);
    if (Number.isFinite(row[`${name}.qw`]) &&
        !(node.getWorldQuaternion(new three.Quaternion()).normalize().angleTo(turn.normalize()) < 1e-3))
        fail(name, 'is turned wrongly at', row.time);
    const vertices = scene.getObjectsByProperty('isSkinnedMesh', true)
        .flatMap(mesh => verticesOf(three, mesh, node));
    if (vertices.filter(vertex => vertex.distanceTo(wanted) < LARGEST_RADIUS).length < 6)
        fail(name, 'has no shape around it at', row.time);
}

async function main() {
    const loader = require.resolve('three/examples/jsm/loaders/GLTFLoader.js');
    const three = await import(path.join(loader, '../../../../build/three.module.js'));
    const {GLTFLoader} = await import(loader);
    const gltf = await new GLTFLoader().parseAsync(new Uint8Array(fs.readFileSync(process.argv[2])).buffer, '');
    const mixer = new three.AnimationMixer(gltf.scene), nodes = new Map();
    const action = mixer.clipAction(gltf.animations[process.argv[3]]).setLoop(three.LoopOnce).play();

    const lines = fs.readFileSync(0, 'utf8').trim().split('\n');
    const columns = lines.find(line => line.startsWith('#time')).slice(1).split('\t').map(decodeURIComponent);
    const isJoint = new Set(lines.filter(line => line.startsWith('#joint'))
        .map(line => decodeURIComponent(line.split(' ')[1])));
    const rows = lines.filter(line => line[0] !== '#').map(line => line.split('\t').map(Number));
    const names = columns.filter(column => column.endsWith('.px')).map(column => column.slice(0, -3));

    if (rows.length === 0 || names.length === 0)
        fail('the stream has no positions');
    gltf.scene.traverse(node => nodes.set(node.userData.name, node));
    for (const values of rows.filter((_, i) => i % Math.ceil(rows.length / 40) === 0)) {
        const row = {isJoint, ...Object.fromEntries(columns.map((column, i) => [column, values[i]]))};
        action.time = Math.fround(row.time - rows[0][0]);
        mixer.update(0);
        gltf.scene.updateMatrixWorld(true);
        for (const name of names)
            checkNode(three, gltf.scene, nodes.get(name) ?? fail('there is no node', name), name, row);
    }
}

main();
