# From a folder of takes to mirrored, windowed and normalised NumPy arrays. See README.
#
#     make -j4                  on sample takes
#     make -j4 TAKES=folder     on yours

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
include $(HERE)../common.mk

RATE := 30
JOINTS := *
FEATURES := mocap-space -t local | mocap-rot -t 6d
WINDOW := 64
STEP := 32
TEST :=
CHECK :=
SUFFIXES := bvh c3d trc v rec skel amc csv mcs
SHARD := 1
SHARDS := 1

$(eval $(value find_takes))

# $(call one_in,N,K): every Nth take, from the Kth.
one_in = $(if $(takes),$(shell $(list_takes) | awk 'NR % $1 == $2 % $1'))

# The split is by take, so a take and its mirror image are on the same side.
test := $(if $(TEST),$(filter $(TEST),$(takes)),$(call one_in,5,2))
train := $(filter-out $(test),$(takes))
ifneq ($(takes),)
$(if $(train),,$(error TEST leaves no take for training))
$(if $(TEST),$(if $(test),,$(error TEST matches no take; the first is $(firstword $(takes)))))
endif

all: $(OUT)/train.npy $(if $(test),$(OUT)/test.npy) $(OUT)/faults.txt

check: $(OUT)/faults.txt
	@! grep '' $<

clean:
	rm -rf $(addprefix $(OUT)/,takes settings samples samples.mk logs statistics.txt faults.txt \
		train.npy train.columns test.npy test.columns)

.PHONY: check shard

# Each take by itself. A shard does this for its share of the takes.

of_takes = $(patsubst %,$(OUT)/takes/%.$2,$1)
shard: $(foreach kind,statistics faults,$(call of_takes,$(call one_in,$(SHARDS),$(SHARD)),$(kind)))

# The settings that all shards share, to be written before they start.
.PHONY: settings
settings: $(addprefix $(OUT)/settings/,features window check)

# $(call companion,TAKE,KIND): walk.bvh.KIND, or else bvh.KIND for the whole folder, or nothing.
companion = $(firstword $(foreach own,$1.$2 $(patsubst .%,%,$(suffix $1)).$2, \
	$(if $(wildcard $(call prerequisite,$(TAKES)/$(own))),$(own))))
name = $(call unblanked,$*)
options = $(foreach found,$(call companion,$*,options),$$(tr -d '\r' <'./$(call unblanked,$(found))'))
map = $(foreach found,$(call companion,$*,map),-m '$(TAKES)/$(call unblanked,$(found))')
window := mocap-window -q -d -n $(WINDOW) -s $(STEP)

define take_rules
inputs := $(addprefix /,$(take) $(call companion,$(take),options) $(call companion,$(take),map))
$(call remember,$(OUT)/takes/$(take).recipe,$(TAKES) $(inputs) $(RATE) $(JOINTS))
$(OUT)/takes/$(take).clean: $(foreach input,$(inputs),$(call prerequisite,$(TAKES)$(input)))
endef
$(foreach take,$(takes),$(eval $(value take_rules)))
$(call remember,$(OUT)/settings/features,$(FEATURES))
$(call remember,$(OUT)/settings/window,$(window))
$(call remember,$(OUT)/settings/check,$(CHECK))
$(call remember,$(OUT)/settings/train,$(train))
$(call remember,$(OUT)/settings/test,$(test))

# An options file may name a skeleton beside the take, so the reading is done in that folder.
$(call of_takes,$(takes),clean): $(OUT)/takes/%.clean: $(OUT)/takes/%.recipe
	(cd '$(TAKES)' && set -f && mocap-cat $(options) -- '$(name)') | \
		mocap-edit $(map) -M 'source=$(name)' | mocap-select -j '$(JOINTS)' | \
		mocap-resample -r $(RATE) | mocap-align -f -z -H -o '$@' $(call or_name,$*)

$(call of_takes,$(takes),features): %.features: %.clean $(OUT)/settings/features
	mocap-mirror '$<' | mocap-cat '$<' - | $(FEATURES) | mocap-cat -o '$@'

# mocap-window refuses to write nothing, but a take that is too short need not stop the others.
has_window = awk '/^\#time/ { rows = whole = 0 } /^\#/ { next } { rows++; whole = /nan/ ? 0 : whole + 1 } \
	whole >= $(WINDOW) && (rows - $(WINDOW)) % $(STEP) == 0 { found = 1; exit } END { exit !found }'

$(call of_takes,$(takes),statistics): %.statistics: %.features $(OUT)/settings/window
	@if $(has_window) '$<'; then $(window) '$<' | mocap-stat -o '$@'; \
	else echo '$(call unblanked,$(*:$(OUT)/takes/%=%)) has no whole window, and is left out.' >&2; : >'$@'; fi

# mocap-check ends with 1 both for faults and for a failure, but only writes its report for faults.
$(call of_takes,$(takes),faults): %.faults: %.clean $(OUT)/settings/check
	@rm -f '$@'; mocap-check -q $(CHECK) -o '$@' '$<' || test -s '$@'

# All takes together. Their names come from a file, as there may be too many for a command line.

# $(call gather,SIDES,KIND)
gather = cat $(1:%=$(OUT)/settings/%) | tr ' ' '\n' | sed -n 's|..*|$(OUT)/takes/&.$2|p' | xargs cat

$(OUT)/statistics.txt: $(OUT)/settings/train $(call of_takes,$(train),statistics)
	$(call gather,train,statistics) | mocap-stat -o $@

$(OUT)/train.npy: $(call of_takes,$(train),features)
$(OUT)/test.npy: $(call of_takes,$(test),features) $(call of_takes,$(test),statistics)
$(OUT)/train.npy $(OUT)/test.npy: $(OUT)/%.npy: $(OUT)/settings/% $(OUT)/settings/window $(OUT)/statistics.txt
	$(call gather,$*,features) | mocap-normalize -s $(OUT)/statistics.txt | $(window) | \
		mocap-to-npy -3 -l $(OUT)/$*.columns -o $@

$(OUT)/faults.txt: $(OUT)/settings/train $(OUT)/settings/test $(call of_takes,$(takes),faults)
	@$(call gather,train test,faults) >$@.part && mv $@.part $@
	@test ! -s $@ || echo 'Some takes have faults; see $@.' >&2
