#!/bin/sh
# Body b has its pelvis at (100 b, 200, 3000). The two change places, and then both are gone.
body() {
    echo "{\"body_id\": $1, \"joint_orientations\": [[1, 0, 0, 0], [1, 0, 0, 0]],"
    echo " \"joint_positions\": [[${1}00, 200, 3000], [${1}00, 50, 3000]]}"
}
cat >two.k4abt <<END
{"bone_list": [["SPINE_NAVEL", "PELVIS"]], "frames": [
{"bodies": [$(body 1), $(body 2)], "frame_id": 0, "num_bodies": 2, "timestamp_usec": 500000},
{"bodies": [$(body 2), $(body 1)], "frame_id": 1, "num_bodies": 2, "timestamp_usec": 533333},
{"bodies": [], "frame_id": 3, "num_bodies": 0, "timestamp_usec": 600000}],
"joint_names": ["PELVIS", "SPINE_NAVEL"], "k4abt_sdk_version": "1.1.2"}
END
