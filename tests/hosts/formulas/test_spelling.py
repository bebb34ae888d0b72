from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.structure import Place
from ucp_xl.hosts.formulas.spelling import Spelling


def test_a_header_with_many_quote_marks_is_respelt_or_left_without_a_long_search(small):
    structure = FileBook(small).structure
    spelling, place = Spelling(structure), Place(structure.worksheet("About"), 1, 1)
    marks = "''" * 60
    assert spelling.in_place(f"SUM(Rates[{marks}])", place) == f"SUM(Rates[[{marks}]])"
    assert spelling.in_place(f"SUM(Rates[{marks},[MW]])", place) == f"SUM(Rates[{marks},[MW]])"
