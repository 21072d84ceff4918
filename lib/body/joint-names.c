#include "body/joint-names.h"

#include "tool/choose.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_WORDS = 12, MOST_LETTERS = 96, MOST_JOINED = 4, TERM_SIZE = 20, SLOTS = 1024 };

/* Terms that are no part of the body. */
enum { FILLER = PART_THUMB + FINGER_COUNT, HELPER, CENTRE };

/* Each + is a doubt: such a term yields to a better one. */
// NOLINTBEGIN(bugprone-suspicious-missing-comma): long lists go on in the next line
static const char *const vocabulary[] = {
    [PART_PELVIS] =
        "hips pelvis spinebase midhip hipcenter centerhip hiporigin waist+ sacrum++ "
        "sacral++ sacr++ vsac++",
    [PART_SPINE] =
        "spine chest torso thorax abdomen ab lowerback upperback spineshoulder "
        "shouldercenter",
    [PART_NECK] = "neck lowerneck upperneck c7++",
    [PART_HEAD] = "head skull topofhead+ tophead+ headtop+ vertex+ fhd++ bhd+++ nose+++",
    [PART_TAIL] = "tail",
    [PART_ILIAC_SPINE] = "asi asis ias fwt",
    [PART_BACK_ILIAC_SPINE] = "psi psis ips bwt",
    [PART_HIP] = "hjc hip+ trochanter++ gtro++ tro++ troc++ gtr++ ftc++",
    [PART_THIGH] = "upleg upperleg legupper uleg thigh femur",
    [PART_LEG] = "leg",
    [PART_KNEE] = "kjc knee+ kne+ lfc++ fle++",
    [PART_SHIN] = "lowleg loleg lowerleg leglower foreleg shin calf shank tibia",
    [PART_ANKLE] = "ajc ankle+ ank+ talus++ malleolus++ lmal++ fal++",
    [PART_FOOT] = "foot",
    [PART_HEEL] = "heel hee heelfoot calcaneus+ calc+ cal+ fcc+",
    [PART_TOE] = "toe toes toebase footindex bigtoe+ ball+ forefoot++ mt+++ metatarsal+++ fm+++",
    [PART_CLAVICLE] = "clavicle collar collarbone clav scapula+",
    [PART_SHOULDER] = "sjc shoulder+ sho+ acromion++ acromium++ acr++ sae++",
    [PART_UPPER_ARM] = "uparm upperarm armupper uarm humerus shldr arm+",
    [PART_ELBOW] = "ejc elbow+ elb+ hle++ armlatepicondyle++ olecranon+++",
    [PART_FOREARM] = "forearm lowarm loarm lowerarm armlower ulna+",
    [PART_RADIUS] = "radius",
    [PART_WRIST] = "wjc wrist+ wri+ wra++ wrb+++ radialstyloid++ rsp++",
    [PART_HAND] = "hand palm+",
    [PART_FINGER] = "finger fingers handfinger",
    [PART_THUMB] = "thumb handthumb",
    [PART_THUMB + INDEX_FINGER] = "index handindex indexfinger",
    [PART_THUMB + MIDDLE_FINGER] = "middle handmiddle middlefinger mid",
    [PART_THUMB + RING_FINGER] = "ring handring ringfinger",
    [PART_THUMB + LITTLE_FINGER] = "pinky pinkie little handpinky pinkyfinger littlefinger",
    [FILLER] = "jnt bone bend def lat lateral",
    [HELPER] =
        "twist roll ik pole target end tip nub dummy site offset metacarpal carpal in "
        "med medial",
    [CENTRE] = "jc center centre"};
// NOLINTEND(bugprone-suspicious-missing-comma)

struct term {
    const char *letters;
    unsigned char length, part, doubt;
};

/* A name in lower case without its separators and sides, and where each word starts. */
struct words {
    char letters[MOST_LETTERS + 1];
    int starts[MOST_WORDS + 1], count;
};

static struct term *slot_of(struct term *table, const char *letters, size_t length)
{
    size_t hash = 0;

    for (size_t i = 0; i < length; i++)
        hash = hash * 31 + (unsigned char)letters[i];
    for (;; hash++) {
        struct term *term = &table[hash % SLOTS];
        if (!term->letters ||
            (term->length == length && memcmp(term->letters, letters, length) == 0))
            return term;
    }
}

/* Its part is NO_PART if it is not in the vocabulary. */
static struct term look_up(const char *letters, int length)
{
    static struct term table[SLOTS];
    static size_t part = NO_PART + 1;

    for (; part < COUNT_OF(vocabulary); part++)
        for (const char *at = vocabulary[part]; *at; at += strspn(at, "+ ")) {
            size_t size = strcspn(at, "+ ");
            *slot_of(table, at, size) = (struct term){at, (unsigned char)size, (unsigned char)part,
                                                      (unsigned char)strspn(at + size, "+")};
            at += size;
        }
    return length < TERM_SIZE ? *slot_of(table, letters, (size_t)length) : (struct term){0};
}

enum letter_case { NOT_A_LETTER, DIGIT, LOWER, UPPER };

static enum letter_case case_of(char c)
{
    if (c >= 'a' && c <= 'z')
        return LOWER;
    if (c >= 'A' && c <= 'Z')
        return UPPER;
    return is_digit(c) ? DIGIT : NOT_A_LETTER;
}

/* Words end at a digit or a capital too, as in Spine1, LeftArm and LHip. */
static int word_length(const char *word)
{
    int length = 1;

    for (;; length++) {
        enum letter_case before = case_of(word[length - 1]), next = case_of(word[length]);
        if (next != before && !(before == UPPER && next == LOWER))
            return length;
        if (next == UPPER && case_of(word[length + 1]) == LOWER)
            return length;
    }
}

/* How many of the word's first letters tell the side, as in left, leftarm, lfemur and RKNE. */
static int side_letters(const char *word, int length, enum body_side *side)
{
    static const char *const marks[] = {"left", "right", "lft", "rgt", "lf", "rt", "l", "r"};

    for (size_t i = 0; (*word == 'l' || *word == 'r') && i < COUNT_OF(marks); i++) {
        int size = (int)strlen(marks[i]);
        if (size > length || memcmp(word, marks[i], (size_t)size) != 0)
            continue;
        if (size == length || i < BOTH_SIDES ||
            (size == 1 && *side == BOTH_SIDES && look_up(word + 1, length - 1).part)) {
            *side = i % 2 ? RIGHT_SIDE : LEFT_SIDE;
            return size;
        }
    }
    return 0;
}

static struct words split_name(const char *name, enum body_side *side)
{
    struct words words = {0};

    for (int used = 0; *name && words.count < MOST_WORDS;) {
        if (!case_of(*name)) {
            name++;
            continue;
        }
        int length = word_length(name);
        char *word = words.letters + used;
        if (used + length > MOST_LETTERS)
            break;
        for (int i = 0; i < length; i++, name++)
            word[i] = (char)(case_of(*name) == UPPER ? *name - 'A' + 'a' : *name);
        /* L5 is a vertebra. */
        int skipped = length == 1 && is_digit(*name) ? 0 : side_letters(word, length, side);
        memmove(word, word + skipped, (size_t)(length - skipped));
        used += length - skipped;
        if (skipped < length)
            words.starts[++words.count] = used;
    }
    return words;
}

static struct term term_of(const struct words *words, int first, int end)
{
    return look_up(words->letters + words->starts[first],
                   words->starts[end] - words->starts[first]);
}

struct meaning meaning_of(const char *name)
{
    const char *bare = without_subject(name);
    struct meaning meaning = {.side = BOTH_SIDES, .number = MOCAP_NONE, .is_helper = *bare == '_'};
    struct words words = split_name(bare, &meaning.side);
    struct term best = {0};
    int best_first = 0, best_end = 0;

    for (int first = 0; first < words.count; first++)
        for (int end = first + 1; end <= words.count && end <= first + MOST_JOINED; end++) {
            struct term term = term_of(&words, first, end);
            if (term.part < FILLER && term.length > best.length) {
                best = term;
                best_first = first;
                best_end = end;
            }
        }
    meaning.part = best.part == PART_HIP && meaning.side == BOTH_SIDES ? PART_PELVIS : best.part;
    meaning.doubt = best.doubt;
    for (int i = 0; i < words.count; i++) {
        const char *word = words.letters + words.starts[i];
        int kind = i >= best_first && i < best_end ? FILLER : term_of(&words, i, i + 1).part;
        if (is_digit(*word) && i >= best_end && meaning.number == MOCAP_NONE)
            meaning.number = word[words.starts[i + 1] - words.starts[i] - 1] - '0';
        meaning.is_helper |= kind == HELPER;
        meaning.doubt += kind == CENTRE ? -3 : kind != FILLER;
    }
    return meaning;
}

bool names_a_foot(const char *name)
{
    static const char *const parts[] = {"ankle", "foot", "heel", "toe"};
    static const char *const markers[] = {"lank", "rank", "lhee", "rhee", "ball_l", "ball_r"};
    const char *bare = without_subject(name);

    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (has_part(bare, parts[i]))
            return true;
    for (size_t i = 0; i < COUNT_OF(markers); i++)
        if (strcasecmp(bare, markers[i]) == 0)
            return true;
    return false;
}
