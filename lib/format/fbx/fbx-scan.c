#include "format/fbx/fbx-scan.h"

#include "format/node-tree.h"

const char *fbx_first_child(struct fbx_scanner *scanner)
{
    if (scanner->depth == FBX_MAX_DEPTH)
        die_here("records are nested deeper than the limit of %d", FBX_MAX_DEPTH);
    return scanner->syntax->enter(scanner) ? scanner->syntax->record(scanner) : NULL;
}

struct fbx_value fbx_numeric(struct fbx_scanner *scanner)
{
    struct fbx_value value = scanner->syntax->value(scanner);

    if (value.type != FBX_NUMBER && value.type != FBX_LETTER)
        die_here("the record '%s' lacks a number: the file is cut or damaged", scanner->name);
    return value;
}

double fbx_number(struct fbx_scanner *scanner)
{
    struct fbx_value value = fbx_numeric(scanner);

    if (!isfinite(value.number))
        die_here("the record '%s' has a number that is not finite", scanner->name);
    return value.number;
}

char *fbx_text(struct fbx_scanner *scanner)
{
    struct fbx_value value = scanner->syntax->value(scanner);

    if (value.type != FBX_TEXT)
        die_here("the record '%s' lacks a text: the file is cut or damaged", scanner->name);
    return value.text;
}

struct fbx_array fbx_array(struct fbx_scanner *scanner, struct fbx_array wanted)
{
    scanner->syntax->array(scanner, &wanted);
    return wanted;
}

void fbx_die_of_cut(void)
{
    die_here("the file ends inside a record: it is cut");
}

void fbx_grow_array(struct fbx_scanner *scanner, struct fbx_array *array, uint64_t count)
{
    count_key_bytes(&scanner->array_bytes, 8 * (count - array->count));
    array->count = (size_t)count;
    if (array->wants_wholes)
        array->wholes = pool_resize(scanner->pool, array->wholes, array->count, sizeof(int64_t));
    else
        array->numbers = pool_resize(scanner->pool, array->numbers, array->count, sizeof(double));
}
