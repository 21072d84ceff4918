load ../helpers/retarget

# role FILE ROLE...: the joints, in the order of the file of roles.
role() {
    awk -F '\t' -v wanted=" ${*:2} " 'index(wanted, " " $1 " ") { print $2 }' "$1" | xargs
}

# rig 'PELVIS SPINE CHEST NECK HEAD' 'CLAVICLE SHOULDER ELBOW WRIST HIP KNEE ANKLE TOE' LEFT RIGHT:
# the walk with those names, in which @ stands for the side.
rig() {
    local names=() old new side
    read -ra new <<<"$1"
    old=(Hips Spine Chest Neck Head)
    for i in "${!old[@]}"; do names+=(-R "${old[i]}=${new[i]}"); done
    read -ra new <<<"$2"
    old=(Shoulder Arm ForeArm Hand UpLeg Leg Foot ToeBase)
    for side in "Left $3" "Right $4"; do
        for i in "${!old[@]}"; do names+=(-R "${side% *}${old[i]}=${new[i]/@/${side#* }}"); done
    done
    mocap-cat -f 1:60 "$WALK" | mocap-retarget -s humanik | mocap-select -x 'Spine1,*Hand?*' |
        mocap-edit -R Spine2=Chest | mocap-edit "${names[@]}"
}

# anonymous FILE: the stream with numbers for names; the file "numbers" has the old name and the new.
anonymous() {
    awk '/^#joint/ { print $2 "\tj" (NR * 37) % 101 }' "$1" >numbers
    mocap-edit -m numbers "$1"
}

with_old_names() {
    awk -F '\t' -v OFS='\t' 'NR == FNR { old[$2] = $1; next } { print $1, old[$2] }' numbers -
}

@test "the page's examples work" {
    examples_of mocap-roles.1
}

@test "every labelled role of the corpus's rigs is found, and what is no person fails" {
    need_corpus
    cd "$MOCAP_CORPUS"
    read -ra roles < <(head -n 1 rigs/labels.tsv | cut -f 6-)
    while IFS=$'\t' read -r file arguments kind _ _ labels; do
        read -ra words <<<"${arguments/%-/}"
        read -ra labels <<<"$labels"
        [ "$kind" != other ] || run ! mocap-roles -q "${words[@]}" "$file"
        [ "$kind" = human ] || continue
        found=$(mocap-roles -q "${words[@]}" "$file")
        for i in "${!roles[@]}"; do
            joint=$(role - "${roles[i]}" <<<"$found")
            [[ "|${labels[i]}|" == *"|${joint:--}|"* ]] || fail "$file: ${roles[i]} is '$joint'"
        done
    done < <(sed 1d rigs/labels.tsv)
}

@test "names that mislead are read by their place in the tree" {
    while IFS='|' read -r trunk limbs left right; do
        rig "$trunk" "$limbs" "$left" "$right" | mocap-roles >roles
        equal "$(role roles pelvis spine1 spine2 neck1 head)" "$trunk"
        equal "$(role roles left_{clavicle,shoulder,elbow,wrist} | cut -d ' ' -f 1-4) $(role roles left_{hip,knee,ankle,toe})" "${limbs//@/$left}"
    done <<'END'
Hips Chest Chest2 Neck Head|@Collar @Shoulder @Elbow @Wrist @Hip @Knee @Ankle @Toe|Left|Right
pelvis spine1 spine2 neck head|@_collar @_shoulder @_elbow @_wrist @_hip @_knee @_ankle @_foot|left|right
pelvis spine_01 spine_02 neck_01 head|clavicle_@ upperarm_@ lowerarm_@ hand_@ thigh_@ calf_@ foot_@ ball_@|l|r
spine spine.001 spine.002 spine.004 spine.006|shoulder.@ upper_arm.@ forearm.@ hand.@ thigh.@ shin.@ foot.@ toe.@|L|R
root torso_1 torso_2 neck_1 head|@_shoulder @_up_arm @_low_arm @_hand @_up_leg @_low_leg @_foot @_toes|l|r
bassin dos torse cou tete|clavicule_@ bras_@ avant_bras_@ main_@ cuisse_@ jambe_@ pied_@ orteils_@|g|d
END
}

@test "without names, the tree and the poses give the same roles, whatever the bones' axes" {
    for target in humanik smpl neuron; do
        mocap-cat -f 1:120 "$WALK" | mocap-retarget -s $target | mocap-transform -R 0,200,0 >named
        with_random_axes named >twisted
        anonymous twisted >numbered
        mocap-roles numbered | with_old_names | diff - <(mocap-roles named)
    done
}

@test "markers have the roles that their names tell" {
    stream "#time $(echo Ann:{L,R}{ASI,THI,KNE,ANK,TOE,SHO,ELB,WRA}.px)" | mocap-roles >roles
    equal "$(role roles left_hip left_knee right_toe right_wrist)" 'Ann:LASI Ann:LKNE Ann:RTOE Ann:RWRA'
}

@test "what is no figure fails, and a map can mend, leave out or be wrong" {
    refuses 'no human figure' mocap-roles <(stream '#time ball.px')
    mocap-roles "$WALK" >roles
    mocap-roles -m roles "$WALK" | cmp - roles
    printf 'head\tNeck\nleft_toe\t-\n' >map
    mocap-roles -m map "$WALK" >roles
    equal "$(role roles head left_toe right_toe)" 'Neck RightToeBase'
    printf 'head\tSkull\n' >map
    refuses "no joint 'Skull'" mocap-roles -m map "$WALK"
}

@test "@ chooses by role, in every person, unless a joint has that name" {
    mocap-cat -f 1 -o walk "$WALK"
    joints() { awk '/^#joint/ { print $2 }' | xargs; }
    equal "$(mocap-select -j '@pelvis,@left_[hk]*' walk | joints)" 'Hips LeftUpLeg LeftLeg'
    equal "$(mocap-paste -l A,B walk walk | mocap-select -j @head | joints)" 'A:Head B:Head'
    equal "$(mocap-edit -R Neck=@head walk | mocap-select -j @head | joints)" @head
    refuses "no joint has the role '@tail'" mocap-select -j @tail walk
}

@test "a rig without names is aligned and mirrored as with them" {
    mocap-cat -f 1:30 "$WALK" | mocap-transform -R 0,50,0 -o walk
    anonymous walk >numbered
    for filter in mocap-align mocap-mirror; do
        "$filter" -W numbered | mocap-diff - <("$filter" walk | mocap-edit -m numbers)
    done
}
