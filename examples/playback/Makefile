# From NumPy arrays, such as a model's output, back to BVH files that any viewer plays.
#
#     make                  on the arrays that ../dataset makes of its sample takes
#     make TAKES=folder     on yours
#
# test.npy becomes the folder out/test.npy.clips, with a BVH file for each clip. The arrays must
# have the columns that the model was trained on. Any variable below can be set on the command
# line, and so can OUT.

# The names of the columns, with the skeleton and the rate, from mocap-to-npy -l.
NAMES = $(TAKES)/train.columns
# From mocap-stat. Set it to nothing for arrays that are not normalised.
STATISTICS = $(TAKES)/statistics.txt
# Options for mocap-to-bvh. A model does not keep the lengths of bones exactly, so -R does.
WRITE := -R
SUFFIXES := npy

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
include $(HERE)../common.mk

folders := $(takes:%=$(OUT)/%.clips)
all: $(folders)

clean:
	rm -rf $(WORK) $(OUT)/sample-takes $(OUT)/*.clips

# The folder gets its name only once it is whole. A model's 6D rotations are only roughly
# rotations; every program that reads them makes them exact.
$(folders): $(OUT)/%.clips: $$(call path,$$*) $(call escaped,$(NAMES)) $(call escaped,$(STATISTICS)) \
		$(call remember,$(WORK)/settings,$(TAKES) $(NAMES) $(STATISTICS) $(WRITE))
	rm -rf '$@.part' && trap "rm -rf '$@.part'" EXIT && \
	mocap-cat -s '$(NAMES)' '$(TAKES)/$(call name,$*)' | \
		$(if $(STATISTICS),mocap-normalize -i -s '$(STATISTICS)' |) mocap-split -d '$@.part' | \
		while IFS= read -r clip; do \
			mocap-to-bvh $(WRITE) -o "$${clip%.mcs}.bvh" "$$clip" && rm "$$clip" || exit; \
		done $(call or_name,$*); \
	rm -rf '$@' && mv '$@.part' '$@'
