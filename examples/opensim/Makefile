# From C3D to TRC files for OpenSim: short gaps filled, low-pass filtered, in millimetres and Y up.
#
#     make                  on sample takes
#     make TAKES=folder     on yours
#
# walk.c3d becomes out/walk.trc. The gaps that were too long to fill stay empty, and are listed in
# out/walk.gaps. Any variable below can be set on the command line, and so can OUT.

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
include $(HERE)../common.mk

# Options for mocap-cat, such as -a y for a file that is not Z up.
READ :=
# Options for mocap-edit, such as -S Ann: or -m names.map, to give the markers the model's names.
EDIT :=
# The longest gap to fill, in seconds.
GAP := 0.1
# In hertz. 6 is usual for walking, and 12 to 20 for running.
CUTOFF := 6
SUFFIXES := c3d

$(eval $(value find_takes))

tables := $(patsubst %,$(OUT)/%.trc,$(basename $(takes)))
all: $(tables:.trc=.gaps)

clean:
	$(eval takes := $(if $(TAKES),$(checked_takes),walk.c3d brisk.c3d))
	rm -rf $(WORK) $(OUT)/sample-takes \
		$(foreach take,$(basename $(takes)),'$(OUT)/$(take).trc' '$(OUT)/$(take).gaps')

define take_rules
$(OUT)/$(basename $(take)).trc: take := $(take)
$(OUT)/$(basename $(take)).trc: $(call prerequisite,$(TAKES)/$(take))
endef
$(foreach take,$(takes),$(eval $(value take_rules)))
$(call remember,$(WORK)/settings,$(TAKES) $(READ) $(EDIT) $(GAP) $(CUTOFF))

# TRC has no place for parameters. Filling comes first, as the filter starts afresh after a gap.
$(tables): $(WORK)/settings $(wildcard $(filter-out -%,$(EDIT)))
	@mkdir -p '$(@D)'
	mocap-cat -c pos $(READ) '$(call unblanked,$(TAKES)/$(take))' | mocap-edit -X '*' $(EDIT) | \
		mocap-fill -C -g $(GAP) | mocap-smooth -l $(CUTOFF) | \
		mocap-to-trc -o '$@' $(call or_name,$(take))

$(tables:.trc=.gaps): %.gaps: %.trc
	@rm -f '$@'; mocap-check -q -I jump,frozen,stretch,size,up -o '$@' '$<' || cat '$@' >&2
