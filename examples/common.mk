# What the example Makefiles share. They need GNU make 4.2 or later, and bash.

# make reports only the last stage of a pipeline. A stream without its #end makes that stage fail
# too; pipefail does the same for the stages that are not ours. Each program's -o puts a file
# under its name only once it is whole.
SHELL := bash
.SHELLFLAGS := -o pipefail -ec
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules

EXAMPLES := $(dir $(lastword $(MAKEFILE_LIST)))
OUT := out
WORK := $(OUT)/intermediate

# The project's sample take: in the build folder, which is either the source folder or the current
# one. The programs that were built with it come first, unless PATH has a place for them.
WALK := $(firstword $(wildcard $(EXAMPLES)walk.bvh examples/walk.bvh walk.bvh))
BUILT := $(realpath $(dir $(WALK))../cmd/mocap-cat)
ON_PATH := $(realpath $(addsuffix /mocap-cat,$(subst :, ,$(PATH))))
export PATH := $(if $(filter-out $(ON_PATH),$(BUILT)),$(dir $(BUILT)):)$(PATH)
need_walk = $(or $(WALK),$(error There is no walk.bvh to make samples from. Build mocap-tools \
	first, say where it is with WALK=FILE, or name your own input as the Makefile describes))

# make cannot have blanks in a list, so ^ stands for them in the names of takes and of what is made
# from them.
blank := $() $()
unblanked = $(subst ^,$(blank),$1)
prerequisite = $(subst $(blank),\ ,$(call unblanked,$1))

# A command that lists the files in and below TAKES that have one of the SUFFIXES, in a fixed order.
# Any other character that means something to make or the shell becomes ?, and is refused.
list_takes = cd '$(TAKES)' && \
	find -L . -type f ! -path '*/.*' \( $(SUFFIXES:%=-iname '*.%' -o) -false \) -print0 | \
	LC_ALL=C tr -c '\000A-Za-z0-9_.,+@()/ \200-\377-' '[?*]' | LC_ALL=C tr ' \000' '^\n' | \
	cut -c 3- | LC_ALL=C sort
found_takes = $(or $(shell $(list_takes)),$(error There is no take ($(SUFFIXES)) in '$(TAKES)'))
checked_takes = $(foreach take,$(found_takes),$(if $(findstring ?,$(take)),$(error Rename \
	'$(TAKES)/$(call unblanked,$(take))': make cannot take what is shown as ?),$(take)))

# Sets `takes`. Without TAKES, the example's make-samples fills a folder first.
define find_takes
ifeq ($(MAKECMDGOALS),clean)
else ifdef TAKES
takes := $(checked_takes)
else
TAKES := $(OUT)/sample-takes
include $(WORK)/samples.mk
$(WORK)/samples.mk: $(HERE)make-samples $(need_walk)
	sh $^ $(TAKES)
	mkdir -p $(@D)
	echo 'takes := $$(checked_takes)' >$@
endif
endef

# $(call remember,FILE,TEXT): FILE holds the text, and is only touched when that changes. What
# depends on FILE is then made again for a new setting, as it is for a new input.
remember = $(eval $(value remembering))
differ = $(subst x$1,,x$2)$(subst x$2,,x$1)
define remembering
$1: text := $(strip $2)
$1: $(if $(call differ,$(strip $(file <$1)),$(strip $2)),FORCE)
	@$(shell mkdir -p '$(@D)')$(file >$@,$(text))
endef

# $(call or_name,TAKE): for the end of a pipeline, whose later stages cannot know the name.
or_name = || { echo 'The take $(call unblanked,$(TAKES)/$1) has failed.' >&2; exit 1; }

.PHONY: all clean FORCE
all:
