"""Lists what a reader would see of the page on standard input, and fails if it could run or fetch
anything."""
import base64
import html.parser
import sys
import xml.dom.minidom

HARMLESS = "html head meta title style body h1 h2 p pre img div table tr th td details summary".split()
PICTURE = "data:image/svg+xml;base64,"


class Reader(html.parser.HTMLParser):
    tag = None

    def handle_starttag(self, tag, attrs):
        assert tag in HARMLESS, tag
        self.tag = tag
        if tag == "img":
            source = dict(attrs)["src"]
            assert source.startswith(PICTURE)
            picture = xml.dom.minidom.parseString(base64.b64decode(source[len(PICTURE) :]))
            print("picture", picture.documentElement.tagName)

    def handle_endtag(self, tag):
        self.tag = None

    def handle_data(self, data):
        if self.tag in ("title", "pre", "th", "td"):
            print("cell" if self.tag in ("th", "td") else self.tag, data)


Reader().feed(sys.stdin.read())
