from tollens_kit import Conformance


class TestOrders(Conformance):
    theory = "orders"
