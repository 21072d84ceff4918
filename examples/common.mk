# What the example Makefiles share: finding the takes, and noticing a changed setting.
# Set HERE and SUFFIXES before including it.

ifneq ($(filter 3.% 4.0 4.1,$(MAKE_VERSION)),)
$(error This needs GNU make 4.2 or later, which macOS and the BSDs install as gmake)
endif

# make reports only the last stage of a pipeline. A stream without its #end makes that stage fail
# too; pipefail does the same for the stages that are not ours. Each program's -o puts a file
# under its name only once it is whole.
SHELL := bash
.SHELLFLAGS := -o pipefail -ec
MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
.SECONDEXPANSION:
.PHONY: all clean
all:

OUT := out
WORK := $(OUT)/intermediate

# The project's sample take: in the build folder, which is either the source folder or the current
# one. The programs that were built with it come first, unless PATH has a place for them.
WALK := $(firstword $(wildcard $(HERE)../walk.bvh examples/walk.bvh walk.bvh))
BUILT := $(realpath $(dir $(WALK))../cmd/mocap-cat)
ON_PATH := $(realpath $(addsuffix /mocap-cat,$(subst :, ,$(PATH))))
export PATH := $(if $(filter-out $(ON_PATH),$(BUILT)),$(dir $(BUILT)):)$(PATH)

# Without TAKES, the example's make-samples fills a folder first.
ifndef TAKES
TAKES := $(OUT)/sample-takes
$(if $(WALK),,$(error There is no walk.bvh to make samples from; build mocap-tools, or set TAKES))
$(shell test -d $(TAKES) || PATH='$(PATH)' sh $(HERE)make-samples $(WALK) $(TAKES) >&2 || rm -rf $(TAKES))
endif

# The files in and below TAKES that have one of the SUFFIXES. make cannot have blanks in a list, so
# ^ stands for them. Any other character that means something to make or the shell is refused.
list_takes = cd '$(TAKES)' && \
	find -L . -type f ! -path '*/.*' \( $(SUFFIXES:%=-iname '*.%' -o) -false \) -print0 | \
	LC_ALL=C tr -c '\000A-Za-z0-9_.,+@()/ \200-\377-' '[?*]' | LC_ALL=C tr ' \000' '^\n' | \
	cut -c 3- | LC_ALL=C sort
takes := $(or $(shell $(list_takes)),$(error There is no take ($(SUFFIXES)) in '$(TAKES)'))

# A take's name for the shell, and its path as a prerequisite.
blank := $() $()
name = $(subst ^,$(blank),$1)
path = $(call escaped,$(TAKES)/$(name))
escaped = $(subst $(blank),\ ,$1)
$(foreach take,$(takes),$(if $(findstring ?,$(take)),\
	$(error Rename '$(TAKES)/$(call name,$(take))': make cannot take what is shown as ?)))

# $(call every,N,K): every Nth take, from the Kth.
every = $(shell $(list_takes) | paste $$(printf -- '- %.0s' $$(seq $1)) /dev/null | cut -f $2)

# $(call beside,TAKE,KIND): walk.bvh.KIND, or else bvh.KIND for the whole folder, or nothing.
beside = $(firstword $(foreach own,$1.$2 $(call suffix_of,$1).$2 $(call lower,$(call suffix_of,$1)).$2,\
	$(if $(wildcard $(call path,$(own))),$(own))))
suffix_of = $(subst .,,$(suffix $1))
spellings := $(sort $(call suffix_of,$(takes)))
cases := $(join $(spellings),$(addprefix :,$(shell echo '$(spellings)' | tr A-Z a-z)))
lower = $(patsubst $1:%,%,$(filter $1:%,$(cases)))

# $(call remember,FILE,TEXT): a prerequisite that holds the text, and is new when that changes.
remember = $(if $(call differ,$(strip $(file <$1)),$(strip $2)),$(call write,$1,$(strip $2)))$1
differ = $(subst x$1,,x$2)$(subst x$2,,x$1)
write = $(if $(realpath $(dir $1)),,$(shell mkdir -p '$(dir $1)'))$(file >$1,$2)

# For the end of a take's pipeline, whose later stages cannot know its name.
or_name = || { echo 'The take $(TAKES)/$(name) has failed.' >&2; exit 1; }
