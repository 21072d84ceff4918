# From C3D to OpenSim: markers as TRC, and ground reaction forces as .mot, on the trial's one clock.
#
#     make                  on sample takes
#     make TAKES=folder     on yours
#
# walk.c3d becomes out/walk.trc, and out/walk.mot if it has force plates. The gaps that could not be
# filled stay empty, and are listed in out/walk.gaps. Any variable below can be set on the command
# line, and so can OUT.

# Options for mocap-cat, such as -a y for a file that is not Z up.
READ :=
# More of them for the plates, such as -O baseline.
PLATES :=
# Options for mocap-edit, such as -S Ann: or -m names.map, to give the markers the model's names.
EDIT :=
# The longest gap to fill, in seconds.
GAP := 0.1
# In hertz. 6 is usual for walking, and 12 to 20 for running.
CUTOFF := 6
FORCE_CUTOFF := 20
SUFFIXES := c3d

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
include $(HERE)../common.mk

trials := $(addprefix $(OUT)/,$(basename $(takes)))
all: $(trials:=.gaps)

clean:
	rm -rf $(WORK) $(OUT)/sample-takes $(foreach kind,trc mot gaps,$(trials:%='%.$(kind)'))

# The take's suffix may be in either case.
take = $(filter $(addprefix $*.,$(spellings)),$(takes))
trial_file = '$(TAKES)/$(call name,$(take))'

# TRC has no place for parameters. Filling comes first, as the filter starts afresh after a gap.
$(trials:=.trc): $(OUT)/%.trc: $$(call path,$$(take)) $(wildcard $(filter-out -%,$(EDIT))) \
		$(call remember,$(WORK)/settings,$(TAKES) $(READ) $(PLATES) $(EDIT) $(GAP) $(CUTOFF) $(FORCE_CUTOFF))
	@mkdir -p '$(@D)' && rm -f '$(OUT)/$*.mot'
	if mocap-info -q $(READ) $(trial_file) | grep '^group: *plates' >/dev/null; then \
		mocap-cat -g plates $(READ) $(PLATES) $(trial_file) | mocap-edit -X '*' | \
		mocap-smooth -l $(FORCE_CUTOFF) | mocap-cop | mocap-to-mot -o '$(OUT)/$*.mot' $(call or_name,$(take)); fi
	mocap-cat -c pos $(READ) $(trial_file) | mocap-edit -X '*' $(EDIT) | \
		mocap-fill -C -g $(GAP) | mocap-smooth -l $(CUTOFF) | \
		mocap-to-trc -o '$@' $(call or_name,$(take))

$(trials:=.gaps): %.gaps: %.trc
	@rm -f '$@'; mocap-check -q -I jump,frozen,stretch,size,up -o '$@' '$<' || cat '$@' >&2
