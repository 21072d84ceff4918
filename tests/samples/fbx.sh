#!/bin/sh
# shellcheck disable=SC2119 # fbx_scene has defaults
# An arm of 30 cm whose shoulder is 1 m up, and turns a quarter about Z in a second; in each form.
# shellcheck source=tests/helpers/bytes.sh
. "$(dirname "$0")/../helpers/bytes.sh"
# shellcheck source=tests/helpers/fbx.sh
. "$(dirname "$0")/../helpers/fbx.sh"

{
    fbx_model 2 Hand LimbNode 'Lcl Translation' 30,0,0
    fbx_model 1 Arm LimbNode 'Lcl Translation' 0,100.0,0
    fbx_curve 10 4 0,0,0 0:0 1:90
    echo 'Pose: 5, "Pose::", "BindPose" { PoseNode: { Node: 1 Matrix: *16 { a: 1,0,0,0,0,1,0,0,0,0,1,0,0,100,0,1 } } }'
    echo --
    echo 'C: "OO",1,0 C: "OO",2,1'
    fbx_drives 10 1 Rotation Z
} | fbx_scene >ascii.fbx
fbx_binary 7400 <ascii.fbx >binary.fbx
fbx_binary 7500 zlib <ascii.fbx >wide.fbx

cat >old-ascii.fbx <<'END'
; FBX 6.1.0 project file
FBXHeaderExtension: { FBXVersion: 6100 }
Objects: {
    Model: "Model::Arm", "Limb" { Properties60: { Property: "Lcl Translation", "", "A+",0,100,0 } }
    Model: "Model::Hand", "Limb" { Properties60: { Property: "Lcl Translation", "", "A+",30,0,0 } }
}
Connections: { Connect: "OO", "Model::Arm", "Model::Scene" Connect: "OO", "Model::Hand", "Model::Arm" }
Takes: { Take: "wave" {
    LocalTime: 0,46186158000
    Model: "Model::Arm" { Channel: "Transform" { Channel: "R" { Channel: "Z" {
        KeyCount: 3
        Key: 0,0,L,23093079000,45,U,s,90,90,n,46186158000,90,C,s
    } } } }
} }
Version5: { Settings: { FrameRate: "10" } }
END
fbx_binary 6100 <old-ascii.fbx >old-binary.fbx
