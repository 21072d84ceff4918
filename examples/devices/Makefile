# From several devices' recordings of one motion to a fused BVH, and a report on each device.
#
#     make                  on three simulated Kinects
#     make TAKES=folder     on yours
#
# The first recording, by name, gives the clock, the place and the joints. out/report.txt has each
# one's calibration, and its errors against the fused take; and that one's against TRUTH. Any
# variable below can be set on the command line, and so can OUT.

# Options for mocap-cat and mocap-register, such as -c -w 1 to start from the recorded clocks.
READ :=
REGISTER :=
RATE := 30
# A stream to measure the result by, such as a Vicon's, if there is one.
TRUTH = $(wildcard $(call escaped,$(TAKES))/truth.mcs)
SUFFIXES := skel skel_? rec

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
include $(HERE)../common.mk

first := $(WORK)/$(firstword $(takes)).read
registered := $(takes:%=$(WORK)/%.registered)
all: $(OUT)/fused.bvh $(OUT)/report.txt

clean:
	rm -rf $(WORK) $(addprefix $(OUT)/,sample-takes fused.mcs fused.bvh report.txt)

$(takes:%=$(WORK)/%.read): $(WORK)/%.read: $$(call path,$$*) $(call remember,$(WORK)/settings,$(takes) $(READ) $(REGISTER) $(RATE))
	@mkdir -p '$(@D)'
	mocap-cat $(READ) -o '$@' '$(TAKES)/$(call name,$*)'

# The calibration is a line of commands, which also serves later takes from the same cameras.
$(registered): %.registered: %.read $(first)
	$(if $(filter $<,$(first)),echo mocap-cat,mocap-register -n $(REGISTER) '$(first)' '$<') >'$*.calibration'
	sh '$*.calibration' <'$<' >'$@'

$(OUT)/fused.mcs: $(registered)
	mocap-fuse -o $@ $(^:%='%')

$(OUT)/fused.bvh: $(OUT)/fused.mcs
	mocap-fill -e -g 1 $< | mocap-resample -r $(RATE) | mocap-retarget -T | mocap-to-bvh -q -R -o $@

$(OUT)/report.txt: $(OUT)/fused.mcs $(call escaped,$(TRUTH))
	for take in $(takes:%='%'); do \
		echo "$$take: $$(cat "$(WORK)/$$take.calibration")"; \
		mocap-compare $< "$(WORK)/$$take.registered"; \
	done >$@
	$(if $(TRUTH),{ echo 'The fused take against the truth:'; mocap-register -q '$(TRUTH)' $< | mocap-compare - '$(TRUTH)'; } >>$@)
