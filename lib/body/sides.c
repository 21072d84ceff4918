#include "body/sides.h"

#include "body/roles.h"
#include "tool/children.h"
#include "tool/choose.h"
#include "tool/memory.h"

#include <string.h>
#include <strings.h>

/* So that a long name costs no more than its length. */
enum { MOST_TRIES = 16 };

/* Longer spellings come first. */
static const char *const spellings[][2] = {{"Left", "Right"}, {"left", "right"}, {"LEFT", "RIGHT"},
                                           {"L", "R"},        {"l", "r"},        {"Lf", "Rt"},
                                           {"lf", "rt"}};

enum { WORDS = 3, WORDS_AND_LETTERS = 5 };

/* A place in a name that may tell the side. */
struct mark {
    const char *own, *other;
    bool is_left;
};

static bool is_lower(char c)
{
    return c >= 'a' && c <= 'z';
}

static bool is_upper(char c)
{
    return c >= 'A' && c <= 'Z';
}

static bool is_letter(char c)
{
    return is_lower(c) || is_upper(c);
}

/* Words end at anything but a letter, and at a capital as in pLeftToe and LHip. */
static bool is_word_edge(const char *name, const char *at)
{
    return at == name || !is_letter(at[-1]) || !is_letter(at[0]) ||
           (is_upper(at[0]) && (is_lower(at[-1]) || is_lower(at[1])));
}

static bool mark_at(const char *at, size_t spelling, struct mark *mark)
{
    for (int side = 0; side < 2; side++) {
        const char *own = spellings[spelling][side];
        if (*at == *own && strncmp(at, own, strlen(own)) == 0) {
            *mark = (struct mark){own, spellings[spelling][!side], side == 0};
            return true;
        }
    }
    return false;
}

/* One of the first spellings, as a word of its own. */
static bool word_at(const char *name, const char *at, size_t spelling_count, struct mark *mark)
{
    for (size_t i = 0; i < spelling_count; i++)
        if (mark_at(at, i, mark) && is_word_edge(name, at) &&
            is_word_edge(name, at + strlen(mark->own)))
            return true;
    return false;
}

/* Swaps the words from `from` on. `out` needs twice the name's size. Returns the first of them. */
static struct mark swap_words(char *out, const char *name, const char *from, size_t spelling_count)
{
    struct mark first = {0}, mark;

    for (const char *at = name; *at;) {
        if (at < from || !word_at(name, at, spelling_count, &mark)) {
            *out++ = *at++;
            continue;
        }
        out = stpcpy(out, mark.other);
        at += strlen(mark.own);
        first = first.own ? first : mark;
    }
    *out = '\0';
    return first;
}

const char *with_sides_swapped(const char *text)
{
    char *swapped = CLIP_NEW(char, 2 * strlen(text) + 1);

    swap_words(swapped, text, text, WORDS);
    return swapped;
}

/* Whether the letter at `at` starts a word such as RHS or l_to. */
static bool starts_gait_event(const char *label, const char *at)
{
    static const char *const events[] = {"HS", "HC", "HO", "HR", "TO", "TS",  "TC", "TD",  "IC",
                                         "FS", "FO", "FC", "FF", "ON", "OFF", "MS", "MST", "MSW"};
    const char *rest = at + 1 + (at[1] && strchr("_-. ", at[1]));

    if ((at > label && is_letter(at[-1])) || is_upper(*at) != is_upper(*rest))
        return false;
    for (size_t i = 0; i < COUNT_OF(events); i++) {
        size_t length = strlen(events[i]);
        if (strncasecmp(rest, events[i], length) == 0 && !is_letter(rest[length]))
            return true;
    }
    return false;
}

const char *mirrored_label(const char *label)
{
    char *swapped = pool_copy_text(&clip_pool, with_sides_swapped(label));

    for (char *at = swapped; *at; at++) {
        bool is_initial = is_upper(*at) && is_word_edge(swapped, at) &&
                          is_word_edge(swapped, at + 1) && !is_digit(at[1]);
        struct mark mark;
        for (size_t i = WORDS; i < WORDS_AND_LETTERS; i++)
            if (mark_at(at, i, &mark) && (is_initial || starts_gait_event(swapped, at))) {
                *at = *mark.other;
                break;
            }
    }
    return swapped;
}

bool names_a_side(const char *name)
{
    const char *bare = without_subject(name);
    struct mark mark;

    /* L5 is a vertebra. */
    for (const char *at = bare; *at; at++)
        if (word_at(bare, at, WORDS_AND_LETTERS, &mark) && !is_digit(at[1]))
            return true;
    /* Clinical markers have four capitals, as in LASI. */
    return (*bare == 'L' || *bare == 'R') && is_upper(bare[1]) && strlen(bare) == 4 &&
           strcmp(bare, "ROOT") != 0;
}

static bool is_available(const struct side *sides, int entity)
{
    return sides[entity].partner == entity && !sides[entity].is_stated;
}

static bool try_partner(const struct mocap_header *header, struct side *sides, int entity,
                        const char *name, bool is_left)
{
    int partner = mocap_find_entity(header, name);

    if (partner == MOCAP_NONE || partner == entity || !is_available(sides, partner))
        return false;
    sides[entity] = (struct side){.partner = partner, .is_left = is_left};
    sides[partner] = (struct side){.partner = entity, .is_left = !is_left};
    return true;
}

static void pair_by_words(const struct mocap_header *header, struct side *sides, int entity,
                          const char *from)
{
    char other[2 * MOCAP_MAX_NAME + 1];
    struct mark mark = swap_words(other, header->entities[entity].name, from, WORDS_AND_LETTERS);

    try_partner(header, sides, entity, other, mark.is_left);
}

/* A mark that runs into its word, as in lfemur and PELR, counts only because the partner exists. */
static void pair_by_one_mark(const struct mocap_header *header, struct side *sides, int entity,
                             const char *from)
{
    const char *name = header->entities[entity].name;
    char other[MOCAP_MAX_NAME + sizeof "right"];
    struct mark mark;
    int tries = 0;

    for (const char *at = from; *at && tries < MOST_TRIES; at++) {
        for (size_t i = 0; i < COUNT_OF(spellings); i++) {
            if (!mark_at(at, i, &mark))
                continue;
            const char *rest = at + strlen(mark.own);
            if (is_lower(*at) && !is_word_edge(name, at) && !is_word_edge(name, rest))
                continue;
            memcpy(other, name, (size_t)(at - name));
            stpcpy(stpcpy(other + (at - name), mark.other), rest);
            if (try_partner(header, sides, entity, other, mark.is_left))
                return;
            tries++;
        }
    }
}

struct side *unpaired_sides(const struct mocap_header *header)
{
    struct side *sides = CLIP_NEW(struct side, header->entity_count);

    for (int i = 0; i < header->entity_count; i++)
        sides[i].partner = i;
    return sides;
}

static void pair_by_name(const struct mocap_header *header, struct side *sides)
{
    struct mocap_index *two_sided = pool_index(&clip_pool);

    /* The surest ways first, and the subject last: ArmL:Marker1 goes with ArmR:Marker1. */
    for (int pass = 0; pass < 4; pass++) {
        /* A subject that has both sides is a whole person, whatever it is called. */
        for (int i = 0; pass == 2 && i < header->entity_count; i++)
            if (sides[i].partner != i &&
                have_one_subject(header->entities[i].name, header->entities[sides[i].partner].name))
                index_name(two_sided, subject_of(header->entities[i].name), i);
        for (int i = 0; i < header->entity_count; i++) {
            const char *name = header->entities[i].name;
            if (is_available(sides, i) &&
                (pass < 2 || mocap_index_find(two_sided, subject_of(name)) == MOCAP_NONE))
                (pass % 2 ? pair_by_one_mark : pair_by_words)(
                    header, sides, i, pass < 2 ? without_subject(name) : name);
        }
    }
}

static void pair_branches(const struct children *children, struct side *sides, int left, int right)
{
    if (!sides[left].is_stated && !sides[right].is_stated) {
        sides[left] = (struct side){right, .is_left = true};
        sides[right].partner = left;
    }
    for (left = children->first_child[left], right = children->first_child[right];
         left != MOCAP_NONE && right != MOCAP_NONE;
         left = children->next_sibling[left], right = children->next_sibling[right])
        pair_branches(children, sides, left, right);
}

static void pair_by_role(const struct mocap_header *header, struct side *sides)
{
    const struct mocap_entity *entities = header->entities;
    struct figure figure = find_figure(header, NULL);
    struct children children = find_children(header, NULL);

    for (int i = 0; figure.is_found && i < 2; i++) {
        enum role role = i == 0 ? ROLE_LEFT_HIP : ROLE_LEFT_SHOULDER;
        int left = figure.joints[role], right = figure.joints[sided_role(role, RIGHT_SIDE)];
        while (left != MOCAP_NONE && right != MOCAP_NONE &&
               entities[left].parent != entities[right].parent) {
            left = entities[left].parent;
            right = entities[right].parent;
        }
        if (left != MOCAP_NONE && right != MOCAP_NONE && left != right)
            pair_branches(&children, sides, left, right);
    }
}

void pair_sides(const struct mocap_header *header, struct side *sides)
{
    pair_by_name(header, sides);
    for (int i = 0; i < header->entity_count; i++)
        if (sides[i].partner != i)
            return;
    pair_by_role(header, sides);
}
