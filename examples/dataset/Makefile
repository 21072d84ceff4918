# From a folder of takes to mirrored, windowed and normalised NumPy arrays. See README.
SKELETON := humanik
RATE := 30
WINDOW := 64
STEP := 32
BODY := @pelvis,@spine*,@neck*,@head,@*_clavicle,@*_shoulder,@*_elbow,@*_wrist,@*_hip,@*_knee,@*_ankle,@*_toe
JOINTS := $(if $(SKELETON),$(BODY),*)
POSES := pos,rot
FEATURES := mocap-space -t local | mocap-rot -t 6d
NORMALIZE :=
TEST :=
CHECK :=
SHARD := 1
SHARDS := 1
SUFFIXES := bvh fbx glb gltf vrma npz amc c3d trc v rec skel skeleton mvnx calc csv tsv mcs

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
include $(HERE)../common.mk

# The split is by take, so a take and its mirror image are on the same side.
test := $(if $(TEST),$(or $(filter $(TEST),$(takes)),$(error TEST matches no take)),$(call every,5,2))
train := $(or $(filter-out $(test),$(takes)),$(error TEST leaves no take for training))
cleaned = $(1:%=$(WORK)/takes/%.clean)

.PHONY: check shard
all: $(OUT)/train.npy $(if $(test),$(OUT)/test.npy) $(OUT)/faults.txt
shard: $(call cleaned,$(call every,$(SHARDS),$(SHARD)))
check: $(OUT)/faults.txt
	@! grep '' $<
clean:
	rm -rf $(WORK) $(addprefix $(OUT)/,sample-takes statistics.txt faults.txt {train,test}.{npy,columns,index})

# Each take goes to one skeleton and rate, on the floor.
options = $(call beside,$*,options)
map = $(call beside,$*,map)
$(call cleaned,$(takes)): $(WORK)/takes/%.clean: $$(foreach file,$$* $$(options) $$(map),$$(call path,$$(file))) \
		$$(call remember,$$@.recipe,$(TAKES) $(SKELETON) $(RATE) $$(options) $$(map))
	(cd '$(TAKES)' && set -f && mocap-cat -u auto -a auto -O find-skeleton \
		$(if $(options),$$(tr -d '\r' <'./$(call name,$(options))')) -- '$(call name,$*)') | \
		mocap-edit $(if $(map),-m '$(TAKES)/$(call name,$(map))') -M 'source=$(call name,$*)' | mocap-resample -r $(RATE) | \
		$(if $(SKELETON),mocap-retarget -s '$(SKELETON)' |) mocap-align -f -z -H -o '$@' $(call or_name,$*)

# A side's takes, named in a file as they may be many, are mirrored and cut, and each window aligned.
$(WORK)/train.windows $(WORK)/test.windows: $(WORK)/%.windows: $$(call remember,$(WORK)/$$*.list,$$(call cleaned,$$($$*))) \
		$$(call cleaned,$$($$*)) $(call remember,$(WORK)/features,$(WINDOW) $(STEP) $(JOINTS) $(FEATURES))
	{ xargs cat <$< && xargs mocap-mirror <$<; } | mocap-window -d -n $(WINDOW) -s $(STEP) | mocap-align -z -H | \
		mocap-select -j '$(JOINTS)' $(if $(SKELETON),-c $(POSES)) | $(FEATURES) | mocap-cat -o $@

$(OUT)/statistics.txt: $(WORK)/train.windows
	mocap-stat -o $@ $<
	$(if $(test),,rm -f $(OUT)/test.{npy,columns,index})

$(OUT)/%.npy: $(WORK)/%.windows $(OUT)/statistics.txt $(call remember,$(WORK)/normalize,-e $(NORMALIZE))
	mocap-normalize -e $(NORMALIZE) -s $(OUT)/statistics.txt $< | mocap-to-npy -3 -l $(OUT)/$*.columns -I $(OUT)/$*.index -o $@

$(OUT)/faults.txt: $(call remember,$(WORK)/all.list,$(call cleaned,$(takes))) $(call cleaned,$(takes)) \
		$(call remember,$(WORK)/check,$(JOINTS) $(CHECK))
	xargs cat <$< | mocap-check -0 -j '$(JOINTS)' $(CHECK) -o $@
