# awk -f reference.awk HEADERS... PAGE
#
# Copies the manual page, and after its line ".Sh REFERENCE" adds the declarations of the headers,
# each with the comment that stands just above it. With -v check=1 it prints in place of that each
# function that has no comment of its own.

function add(text) {
    reference = reference text "\n"
}

function escaped(text) {
    gsub(/\\/, "&e", text)
    return text ~ /^[.']/ ? "\\&" text : text
}

function trimmed(text) {
    gsub(/^ +| +$/, "", text)
    return text
}

# Each sentence starts a new line, as roff expects.
function add_sentences(text) {
    for (; match(text, /[.?] +[A-Z]/); text = substr(text, RSTART + RLENGTH - 1))
        add(escaped(substr(text, 1, RSTART)))
    add(escaped(text))
}

# The lines of a comment, as text. One that is indented, such as a formula, keeps a line to itself.
function add_comment(text,    line, n, i) {
    n = split(text, line, "\n")
    for (i = 1; i < n; i++) {
        if (i > 1 && line[i] != "" && line[i - 1] != "" && (line[i] ~ /^ / || line[i - 1] ~ /^ /))
            add(".br")
        if (line[i] == "")
            add(".Pp")
        else
            add_sentences(trimmed(line[i]))
    }
}

function add_description() {
    if (comment == "")
        return
    add(".Bd -ragged -offset 4n -compact")
    add_comment(comment)
    add(".Ed")
}

function add_function(code,    name, depth, argument, i, c) {
    gsub(/[ \n]+/, " ", code)
    match(code, /[a-z0-9_]+\(/)
    name = substr(code, RSTART, RLENGTH - 1)
    if (check && comment == "")
        print FILENAME ":" FNR ": " name " has no comment"
    add(".Pp\n.Ft \"" trimmed(substr(code, 1, RSTART - 1)) "\"\n.Fo " name)
    for (i = RSTART + RLENGTH; depth >= 0 && i <= length(code); i++) {
        c = substr(code, i, 1)
        depth += (c == "(") - (c == ")")
        if (depth < 0 || depth == 0 && c == ",") {
            add(".Fa \"" trimmed(argument) "\"")
            argument = ""
        } else
            argument = argument c
    }
    add(".Fc")
}

# A line of a type. One that is too wide for a terminal is folded under its own indentation.
function add_folded(text,    margin, cut) {
    margin = substr(text, 1, match(text, /[^ ]/) - 1) "    "
    while (length(text) > WIDTH) {
        for (cut = WIDTH; cut > length(margin) && substr(text, cut, 1) != " "; cut--)
            continue
        if (index(text, " /*") > length(margin) && index(text, " /*") < cut)
            cut = index(text, " /*")
        if (cut <= length(margin))
            break
        add(escaped(substr(text, 1, match(substr(text, 1, cut), / +$/) - 1)))
        text = margin trimmed(substr(text, cut))
    }
    add(escaped(text))
}

function add_literally(code,    line, n, i) {
    add(".Bd -literal")
    n = split(code, line, "\n")
    for (i = 1; i < n; i++)
        add_folded(line[i])
    add(".Ed")
}

function end_declaration() {
    if (code !~ /^(typedef|extern|enum|struct|#)/ && code ~ /\(/)
        add_function(code)
    else if (code ~ /[{]/ && comment != "") {
        add(".Pp")
        add_comment(comment)
        add_literally(code)
        comment = ""
    } else
        add_literally(code)
    add_description()
    code = comment = ""
}

BEGIN { WIDTH = 70 }

FILENAME !~ /\.h$/ {
    if (!check)
        printf "%s\n%s", $0, ($0 == ".Sh REFERENCE" ? reference : "")
    next
}

FNR == 1 {
    name = FILENAME
    sub(/.*\//, "", name)
    title = ".Ss selfsim/" name
    inside = 0
}

code == "" && (in_comment || /^\/\*/) {
    if (!in_comment)
        comment = ""
    in_comment = $0 !~ /\*\/$/
    sub(/ *\*\/$/, "")
    sub(/^(\/\*| \*) ?/, "")
    comment = comment $0 "\n"
    if (!in_comment && title != "") {
        add(title)
        add_comment(comment)
        title = comment = ""
    }
    next
}

/^SS_(BEGIN|END)_DECLS/ { inside = /BEGIN/; next }
!inside || code == "" && $0 == "" { comment = ""; next }

{
    code = code $0 "\n"
    bare = $0
    sub(/ *\/\*.*/, "", bare)
    braces += gsub(/[{]/, "", bare) - gsub(/[}]/, "", bare)
    if (braces == 0 && (bare ~ /;$/ || code ~ /^#/ && bare !~ /\\$/))
        end_declaration()
}
