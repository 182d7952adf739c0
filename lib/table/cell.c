#include "table/cell.h"

#include "table/dates.h"

static ss_cell_kind kind_of_word(const char *text)
{
    static const char missing[] =
        "-|--|.|?|NA|N/A|n.a.|<NA>|NaN|NaT|nan(ind)|1.#QNAN|1.#IND|null|(null)|"
        "\\N|none|nil|<nil>|missing|no data|unknown|UNKN|undefined";
    text += *text == '-' || *text == '+';
    /* U is how RRDtool writes it. */
    if (ss_is_among(text, missing) || strcmp(text, "U") == 0 || !text[strspn(text, "#")] ||
        ss_is_spreadsheet_error(text, strlen(text)))
        return SS_CELL_MISSING;
    return ss_is_among(text, "inf|infinity|\xe2\x88\x9e") ? SS_CELL_INFINITE : SS_CELL_TEXT;
}

/* Copies the field with ASCII in place of the like characters of Unicode, and trims it. */
static char *to_ascii(ss_field field, char *to)
{
    static const char *const spellings[][2] = {
        {"\xe2\x88\x92", "-"}, {"\xe2\x80\x93", "-"}, {"\xe2\x80\x94", "-"}, {"\xe2\x80\xaf", " "},
        {"\xe2\x80\x89", " "}, {"\xc2\xa0", " "},     {"\xe2\x80\x99", "'"}};
    size_t n = 0;
    for (size_t i = 0; i < field.length;) {
        size_t used = 1;
        to[n] = field.text[i];
        for (size_t s = 0; (to[n] & 0x80) && s < SS_LENGTH(spellings); s++) {
            size_t length = strlen(spellings[s][0]);
            if (length <= field.length - i &&
                memcmp(field.text + i, spellings[s][0], length) == 0) {
                to[n] = spellings[s][1][0];
                used = length;
            }
        }
        if (field.length - i > 2 && memcmp(field.text + i, "\xef\xbc", 2) == 0) { /* full width */
            to[n] = (char)(field.text[i + 2] - '\x80' + ' ');
            used = 3;
        }
        i += used;
        n++;
    }
    while (n > 0 && (to[n - 1] == ' ' || to[n - 1] == '\''))
        n--;
    to[n] = '\0';
    return to + strspn(to, " '");
}

/* Whether the whole part is digits in groups of three, after a first of one to three. */
static bool is_grouped(const char *text, char separator)
{
    text += *text == '-' || *text == '+';
    size_t digits = strspn(text, "0123456789");
    if (digits < 1 || digits > 3 || *text == '0' || text[digits] != separator)
        return false;
    for (text += digits; *text == separator; text += 4)
        if (strspn(text + 1, "0123456789") != 3)
            return false;
    return *text == '\0' || ((*text == '.' || *text == ',') && !strchr(text, separator));
}

/* Decides which of the marks in the text is the decimal one; 0 if the text is ambiguous. */
static char decimal_mark(const char *text, const ss_number_style *style)
{
    const char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
    if (point && comma)
        return point > comma ? '.' : ',';
    char mark = point ? '.' : ',', other = point ? ',' : '.';
    if (!is_grouped(text, mark) ||
        (style->mark == mark && strchr(text, mark) == strrchr(text, mark)))
        return mark;
    bool is_address = point && point - text == 11 && strncmp(text, "256", 3) < 0;
    if ((style->mark == other && style->grouping) ||
        (strchr(text, mark) != strrchr(text, mark) && !is_address))
        return other;
    if (style->mark != other && point && !style->wary)
        return mark;
    return 0;
}

static void ungroup(char *text, char separator)
{
    if (!is_grouped(text, separator))
        return;
    char *to = text;
    for (const char *p = text; *p; p++)
        if (*p != separator)
            *to++ = *p;
    *to = '\0';
}

/* Leaves a point for the mark. A separator that groups no thousands spoils the number. */
static void rewrite(char *text, char mark)
{
    char separator = mark == '.' ? ',' : '.';
    ungroup(text, separator);
    for (char *p = text; (p = strpbrk(p, ".,")); p++)
        *p = *p == mark ? '.' : '?';
}

static bool parse(ss_cell *cell, const char *text, size_t length)
{
    cell->plain = text;
    cell->length = length;
    if (ss_decimal_parse(text, text + length, &cell->value) != text + length)
        return false;
    cell->kind = isfinite(cell->value) ? SS_CELL_NUMBER : SS_CELL_INFINITE;
    return true;
}

void ss_cell_read(ss_cell *cell, ss_field field, ss_number_style *style)
{
    if (field.length > 0 && parse(cell, field.text, field.length) &&
        (style->mark == '.' || !memchr(field.text, '.', field.length)))
        return;
    cell->kind = SS_CELL_TEXT;
    if (field.length >= SS_CELL_SIZE)
        return;
    char *text = to_ascii(field, cell->buffer), mark = style->mark;
    /* One ordinary blank may part two numbers, but a no-break space groups the digits of one. */
    bool has_groups = strchr(text, ' ') != strrchr(text, ' ') && strlen(text) < 20;
    if (has_groups || style->grouping || !memchr(field.text, ' ', field.length))
        ungroup(text, ' ');
    ungroup(text, '\'');
    const char *first_mark = strpbrk(text, ".,");
    has_groups |= first_mark && strpbrk(first_mark + 1, ".,");
    /* A comma that ends a word is punctuation. */
    if (*text && text[strlen(text) - 1] == ',')
        return;
    if (strpbrk(text, "0123456789") && !strchr(text, '#') && first_mark) {
        mark = decimal_mark(text, style);
        if (!mark) {
            cell->kind = SS_CELL_AMBIGUOUS;
            return;
        }
        rewrite(text, mark);
    }
    if (!parse(cell, text, strlen(text)))
        cell->kind = kind_of_word(text);
    else if (style->mark && mark != style->mark)
        cell->kind = SS_CELL_MIXED;
    else
        *style = (ss_number_style){mark, style->grouping || has_groups, style->wary};
}

ss_cell_kind ss_cell_kind_of(ss_field field)
{
    ss_cell cell;
    ss_cell_read(&cell, field, &(ss_number_style){0});
    return cell.kind;
}

bool ss_is_date(ss_field field)
{
    ss_date date;
    return ss_parse_date(field.text, field.length, NULL, &date);
}

bool ss_is_number_or_time(ss_field field)
{
    ss_cell_kind kind = ss_cell_kind_of(field);
    return kind == SS_CELL_NUMBER || kind == SS_CELL_AMBIGUOUS || ss_is_date(field);
}

bool ss_is_quantity(ss_field field)
{
    ss_field number;
    char unit[SS_UNIT_SIZE];
    return ss_split_quantity(field, &number, unit) && ss_is_unit(unit) &&
           ss_is_number_or_time(number);
}

/* Fewer numbers might be one, with blanks between its thousands. */
bool ss_is_list(ss_field field)
{
    enum { ENOUGH = 8 };
    const char *p = field.text, *end = p + field.length;
    double ignored;
    for (int i = 0; i < ENOUGH; i++)
        if (!(p = ss_decimal_parse(p, end, &ignored)) || p == end || *p++ != ' ')
            return false;
    return true;
}

bool ss_is_value(ss_field field)
{
    return ss_is_number_or_time(field) || ss_is_quantity(field) || ss_is_list(field);
}

bool ss_is_word(ss_field field)
{
    return !ss_starts_like_number(field) && ss_cell_kind_of(field) == SS_CELL_TEXT &&
           !ss_is_number_or_time(field);
}

bool ss_is_code(ss_field field)
{
    return ss_starts_like_number(field) && !memchr(field.text, '.', field.length) &&
           field.length > 1 &&
           (field.length > 15 || (*field.text == '0' && ss_is_digit(field.text[1])));
}

/* Prose has a blank after its mark and its commas, and a time after a mark was commented out. */
bool ss_is_marked_row(const ss_fields *row, size_t width, char delimiter)
{
    if (row->count != width || width < 2 || row->field->length == 0 ||
        !ss_row_has(row, ss_is_value))
        return false;
    ss_field rest = {row->field->text + 1, row->field->length - 1, false};
    if (rest.length == 0 || *rest.text == ' ')
        return delimiter != SS_BLANKS && row->field[1].text[-1] != ' ';
    return !ss_is_value(rest) || (rest.length < 10 && !memchr(rest.text, '.', rest.length));
}
