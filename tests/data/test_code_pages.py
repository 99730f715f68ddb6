"""A file in a code page is read rightly or refused, and never misread."""

import pytest

from tests.data.loading import fault, givens, warnings_of

MODEL = "given Staff: set"
WESTERN = (
    "Zoë Inês João Conceição Gonçalves Simões Muñoz Iñaki Ángel Björn Åsa Søren Bjørn Øystein Kjær Müller Strauß "
    "Hélène Agnès Françoise Anaïs Loïc Jérôme Benoît Œuvre Lebœuf Niccolò Mònica Siân Seán Ó'Súilleabháin Þór Guðrún "
    "Väinö O’Brien D´Arcy “Bo” m² £5 Nº1 Anne–Marie ÉMILE Bøe Høie"
)


def saved(names, page):
    return {"people.csv": "\n".join(["staff", *names.split(), ""]).encode(page)}


@pytest.mark.parametrize("name", WESTERN.split())
def test_western_name_is_read(name):
    assert givens(MODEL, saved(name, "cp1252")) == {"Staff": [name]}


@pytest.mark.parametrize(
    ("names", "page"),
    [
        ("Michał Małgorzata Wałęsa Żaneta", "windows-1250"),
        ("Лилия Иван Ярослав Ольга", "windows-1251"),
        ("Μαρία Νίκος Κώστας Ελένη", "windows-1253"),
        ("Zoë Chloé Björn Inês", "mac-roman"),
        ("Zoë Chloé Björn Jürgen", "cp850"),
    ],
)
def test_only_page_that_gives_words_is_read(names, page):
    assert givens(MODEL, saved(names, page)) == {"Staff": names.split()}
    assert f"read as {page.capitalize()}" in warnings_of(MODEL, saved(names, page))


@pytest.mark.parametrize(
    ("names", "page"),
    [
        ("Jiří", "windows-1250"),
        ("Kučera", "windows-1250"),
        ("Zdeněk", "windows-1250"),
        ("Petrović", "windows-1250"),
        ("Kamiński", "windows-1250"),
        ("Győző", "windows-1250"),
        ("Mănescu", "windows-1250"),
        ("Ayşe", "windows-1254"),
        ("Yılmaz", "windows-1254"),
        ("Erdoğan Çağrı Işık", "windows-1254"),
        ("Jānis Bērziņš", "windows-1257"),
        ("דוד שרה", "windows-1255"),
        ("王伟 李娜", "gbk"),
        ("김민준 이서연", "cp949"),
        ("佐藤 さくら", "cp932"),
    ],
)
def test_doubtful_page_is_refused_with_the_choices(names, page):
    message = fault(MODEL, saved(names, page))
    assert message.startswith("people.csv:2:")
    assert any(f'"{name}" in {page}' in message for name in names.split())
    assert "--encoding" in message
