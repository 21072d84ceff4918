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
	rm -rf $(WORK) $(addprefix $(OUT)/,sample-takes statistics.txt faults.txt \
		train.npy train.columns test.npy test.columns)

.PHONY: check shard

# Each take by itself. A shard does this for its share of the takes.

of_takes = $(patsubst %,$(WORK)/takes/%.$2,$1)
shard: $(foreach kind,statistics faults,$(call of_takes,$(call one_in,$(SHARDS),$(SHARD)),$(kind)))

# The settings that all shards share, to be written before they start.
.PHONY: settings
settings: $(addprefix $(WORK)/settings/,features window check)

# $(call kind_of,TAKE): its suffix as it is, and in lower case.
spellings := $(sort $(suffix $(takes)))
lower_spellings := $(join $(spellings),$(shell echo '$(spellings)' | tr A-Z. a-z:))
kind_of = $(subst :, ,$(patsubst .%,%,$(filter $(suffix $1):%,$(lower_spellings))))

# $(call companion,TAKE,KIND): walk.bvh.KIND, or else bvh.KIND for the whole folder, or nothing.
companion = $(firstword $(foreach own,$1.$2 $(addsuffix .$2,$(call kind_of,$1)), \
	$(if $(wildcard $(call prerequisite,$(TAKES)/$(own))),$(own))))
name = $(call unblanked,$*)
options = $(foreach found,$(call companion,$*,options),$$(tr -d '\r' <'./$(call unblanked,$(found))'))
map = $(foreach found,$(call companion,$*,map),-m '$(TAKES)/$(call unblanked,$(found))')
window := mocap-window -q -d -n $(WINDOW) -s $(STEP)

define take_rules
inputs := $(addprefix /,$(take) $(call companion,$(take),options) $(call companion,$(take),map))
$(call remember,$(WORK)/takes/$(take).recipe,$(TAKES) $(inputs) $(RATE))
$(WORK)/takes/$(take).clean: $(foreach input,$(inputs),$(call prerequisite,$(TAKES)$(input)))
endef
$(foreach take,$(takes),$(eval $(value take_rules)))
$(call remember,$(WORK)/settings/features,$(JOINTS) $(FEATURES))
$(call remember,$(WORK)/settings/window,$(window))
$(call remember,$(WORK)/settings/check,$(JOINTS) $(CHECK))
$(call remember,$(WORK)/settings/train,$(train))
$(call remember,$(WORK)/settings/test,$(test))

# An options file may name a skeleton beside the take, so the reading is done in that folder.
$(call of_takes,$(takes),clean): $(WORK)/takes/%.clean: $(WORK)/takes/%.recipe
	(cd '$(TAKES)' && set -f && mocap-cat $(options) -- '$(name)') | \
		mocap-edit $(map) -M 'source=$(name)' | \
		mocap-resample -r $(RATE) | mocap-align -f -z -H -o '$@' $(call or_name,$*)

$(call of_takes,$(takes),features): %.features: %.clean $(WORK)/settings/features
	mocap-mirror '$<' | mocap-cat '$<' - | mocap-select -j '$(JOINTS)' | \
		$(FEATURES) | mocap-cat -o '$@'

# mocap-window refuses to write nothing, but a take that is too short need not stop the others.
has_window = awk '/^\#time/ { rows = whole = 0 } /^\#/ { next } { rows++; whole = /nan/ ? 0 : whole + 1 } \
	whole >= $(WINDOW) && (rows - $(WINDOW)) % $(STEP) == 0 { found = 1; exit } END { exit !found }'

$(call of_takes,$(takes),statistics): %.statistics: %.features $(WORK)/settings/window
	@if $(has_window) '$<'; then $(window) '$<' | mocap-stat -o '$@'; \
	else echo '$(call unblanked,$(*:$(WORK)/takes/%=%)) has no whole window, and is left out.' >&2; : >'$@'; fi

# mocap-check ends with 1 both for faults and for a failure, but only writes its report for faults.
$(call of_takes,$(takes),faults): %.faults: %.clean $(WORK)/settings/check
	@rm -f '$@'; mocap-check -q -j '$(JOINTS)' $(CHECK) -o '$@' '$<' || test -s '$@'

# All takes together. Their names come from a file, as there may be too many for a command line.

# $(call gather,SIDES,KIND)
takes_of = cat $(1:%=$(WORK)/settings/%) | tr ' ' '\n' | sed -n 's|..*|$(WORK)/takes/&|p'
gather = $(takes_of) | sed 's|$$|.$2|' | xargs cat

# $(call usable,SIDES): the features of the takes that have a window.
usable = $(takes_of) | while read -r take; do [ ! -s "$$take.statistics" ] || echo "$$take.features"; done

# Both arrays must have the same columns in the same order, which no one program sees.
$(WORK)/columns: $(addprefix $(WORK)/settings/,train test) $(call of_takes,$(takes),statistics)
	@$(foreach side,train $(if $(test),test),[ -n "$$($(call usable,$(side)))" ] || { echo \
		'No $(side) take has a whole window; change WINDOW or TEST.' >&2; exit 1; };)
	@$(call usable,train test) | xargs grep -H -m 1 '^#time' | awk -F ':#time' ' \
		{ take = substr($$1, length("$(WORK)/takes/") + 1); sub(/\.features$$/, "", take); gsub(/\^/, " ", take) } \
		NR == 1 { first = take; columns = $$2 } \
		$$2 != columns { print take " has other columns than " first "; see JOINTS." >"/dev/stderr"; differs = 1 } \
		END { print columns; exit differs }' >$@

$(OUT)/statistics.txt: $(WORK)/settings/train $(call of_takes,$(train),statistics) | $(WORK)/columns
	$(call gather,train,statistics) | mocap-stat -o $@
	$(if $(test),,rm -f $(OUT)/test.npy $(OUT)/test.columns)

$(OUT)/train.npy: $(call of_takes,$(train),features)
$(OUT)/test.npy: $(call of_takes,$(test),features)
$(OUT)/train.npy $(OUT)/test.npy: $(OUT)/%.npy: $(WORK)/settings/% $(WORK)/settings/window $(OUT)/statistics.txt | $(WORK)/columns
	$(call usable,$*) | xargs cat | mocap-normalize -s $(OUT)/statistics.txt | $(window) | \
		mocap-to-npy -3 -l $(OUT)/$*.columns -o $@

$(OUT)/faults.txt: $(WORK)/settings/train $(WORK)/settings/test $(call of_takes,$(takes),faults)
	@$(call gather,train test,faults) >$@.part && mv $@.part $@
	@test ! -s $@ || echo 'Some takes have faults; see $@.' >&2
