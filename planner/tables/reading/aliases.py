"""What people call each column and table, in English, Spanish and French. Likeliest first."""

from planner.tables.schema import (
    ANSWERS,
    BUDGETS,
    COUNTS_AS,
    CURRENCY,
    DAYS_OUT,
    DECISIONS,
    DELIVERY_FEE,
    DEMAND,
    EQUIVALENT_GROUP,
    EQUIVALENT_TO,
    FALL_IN_USE,
    FREE_FROM,
    HISTORY,
    INPUT,
    LAST_PLAN,
    LATE_BY,
    LIFE_ON_DELIVERY,
    LOCKS,
    MAXIMUM_MONTHS,
    MINIMUM_VALUE,
    MONTHLY_USE,
    NEXT_ORDER,
    OFFERS,
    OLD_REPORT,
    OPEN_ORDERS,
    ORDER_BOOK,
    ORDER_EVERY,
    ORDER_NUMBER,
    PAST_STOCK,
    RATES_TABLE,
    RECEIPTS,
    SAFETY_MONTHS,
    SETTINGS,
    SITE_MONTHS,
    SITES,
    STOCK,
    STORAGE,
    SUPPLIERS,
    SUPPLIERS_CODE,
    TERMS,
    VALID_FROM,
    VALID_TO,
    VED,
)
from planner.tables.text import name_keys

# Names that may head either the codes or the names.
_THING = (
    "product, article, artículo, producto, produit, material, medicine, medicines, drug, "
    "medication, medicamento, médicament, insumo, suministro, fourniture, commodity, supply, "
    "supplies, health care supplies, health care supply, items, products, articles"
)
_ITEM = (
    "item code, product code, sku, item, code, sku code, stock code, article code, material code, "
    "drug code, medicine code, commodity code, item id, product id, sku id, material id, item no, "
    "item number, item nr, item ref, product no, product number, article no, article number, "
    "material no, material number, part no, part number, catalogue no, catalogue number, "
    "catalog no, catalog number, stock no, stock number, código, código de artículo, "
    "código del artículo, código artículo, código de producto, código del producto, "
    "código producto, cód, cód artículo, cód producto, clave, code article, code produit, "
    f"code de l'article, code du produit, réf article, référence article, {_THING}, "
    "internal code, código interno, code interne, "
    "internal reference, default code, referencia interna, référence interne, "
    "referencia, référence, réf, id, row labels"
)
_NAME = (
    "name, item name, product name, article name, medicine name, drug name, generic name, "
    "description, item description, product description, material description, nombre, "
    "nombre del producto, nombre del artículo, nombre de producto, descripción, denominación, nom, "
    f"nom du produit, nom de l'article, désignation, libellé, item, {_THING}"
)
_ON_HAND = (
    "initial inventory, on hand, stock on hand, quantity on hand, qty on hand, on hand qty, "
    "on hand quantity, on hand stock, units on hand, inventory on hand, physical qoh, qoh, ob qoh, "
    "soh, number of packs, current stock, current quantity, current inventory, initial stock, "
    "in stock, units in stock, quantity in stock, stock quantity, stock qty, stock level, "
    "stock balance, balance qty, balance quantity, closing stock, closing balance, balance, "
    "stock at hand, packs on hand, packs in stock, opening stock, "
    "opening inventory, starting inventory, starting stock, beginning inventory, physical count, "
    "stock, inventory, available, available stock, available qty, available quantity, "
    "inventario inicial, stock inicial, existencias iniciales, existencia inicial, existencias, "
    "existencia, existencias actuales, stock actual, inventario actual, inventario, en stock, "
    "cantidad en stock, cantidad en existencia, cantidad disponible, stock disponible, disponible, "
    "counted quantity, counted qty, qty counted, quantity counted, counted, running balance, "
    "qty after transaction, ending balance, ending stock, stock end, saldo final, stock final, "
    "cantidad contada, conteo, recuento, quantité comptée, stock restant, "
    "saldo, stock initial, inventaire initial, stock actuel, stock physique, quantité en stock, "
    "qté en stock, quantité disponible, solde"
)
_PACKS = (
    "packs, number of packs, no of packs, boxes, number of boxes, no of boxes, cartons, cajas, "
    "número de cajas, envases, boîtes, nombre de boîtes"
)
_QUANTITY = f"quantity, qty, units, cantidad, cant, unidades, quantité, qté, unités, {_PACKS}"
PLAIN_QUANTITY_KEYS = frozenset(name_keys(_QUANTITY))
_USED = (
    "consumption, consumed, use, quantity consumed, qty consumed, usage, used, quantity used, qty "
    "used, units used, issued, issues, quantity issued, qty issued, dispensed, quantity dispensed,"
    " consumo, cantidad consumida, salidas, consommation, quantité consommée, sorties, "
    "distributed, stock distributed, quantity distributed, sold, quantity sold, qty sold, "
    "out qty, qty out, out, salida, sortie"
)
_SALES = "sales, ventas, ventes"
_NEEDED = "demand, forecast, need, requirement, demanda, previsión, demande, prévision, besoin"
_PERIOD = (
    "period, time period, month, mth, year month, week, quarter, periodo, mes, semana, trimestre, "
    "période, mois, semaine, week starting, date, fecha"
)
_ZONE = (
    "storage zone, zone, storage, storage area, storage type, storage condition, "
    "storage conditions, zona, zona de almacenamiento, zona de almacén, almacenamiento, "
    "conservación, zone de stockage, stockage, conservation"
)
_CLOSING = (
    "closing stock, closing balance, closing quantity, closing qty, closing, ending balance, "
    "ending stock, ending inventory, end balance, end stock, stock end, final stock, "
    "end of month stock, month end stock, saldo final, stock final, existencia final, "
    "existencias finales, inventario final, solde final, stock de clôture, stock fin de mois, "
    "stock en fin de mois, stock disponible et utilisable, SDU"
)
_FIELDS = {
    "Item": _ITEM,
    "Name": _NAME,
    "VED": "VED, VEN, VED class, VEN class, VED classification, VEN classification, VED category, "
    "VEN category, VED code, VED VEN, criticality, clasificación VED, clasificación VEN, "
    "clase VED, categoría VED, criticidad, classe VED, classe VEN, classification VED, "
    "classification VEN, catégorie VED, criticité, class, classification, category, priority, "
    "clase, clasificación, categoría, prioridad, classe, catégorie, priorité",
    "Safety stock": "safety stock, SS, safety stock level, safety stock qty, safety inventory, "
    "buffer stock, buffer, minimum stock, min stock, stock minimum, stock min, min stock level, "
    "minimum stock level, minimum level, min level, reserve stock, stock de seguridad, "
    "inventario de seguridad, existencias de seguridad, stock seguridad, stock mínimo, "
    "existencia mínima, stock de sécurité, stock sécurité, stock tampon",
    SAFETY_MONTHS: "safety stock months, months of safety stock, minimum months of stock, "
    "min months of stock, minimum months, min months, min MOS, minimum MOS, MOS min, "
    "buffer months, safety months, meses de stock de seguridad, meses de seguridad, "
    "meses mínimos de stock, meses mínimos de existencias, meses mínimos, MED mínimo, "
    "mois de stock de sécurité, mois de sécurité, mois de stock minimum, mois de stock min, "
    "MSD min, MSD minimum",
    MAXIMUM_MONTHS: "maximum stock months, maximum months of stock, max months of stock, "
    "maximum months, max months, max MOS, maximum MOS, MOS max, meses máximos de stock, "
    "meses máximos de existencias, meses máximos, MED máximo, mois de stock maximum, "
    "mois de stock max, MSD max, MSD maximum",
    MONTHLY_USE: "average monthly consumption, AMC, adjusted AMC, avg monthly consumption, "
    "average monthly use, average monthly usage, avg monthly usage, average monthly demand, "
    "average monthly issues, mean monthly consumption, monthly average consumption, "
    "monthly average, AMU, AMI, CPM, consumo promedio mensual, consumo medio mensual, "
    "consumo mensual promedio, consumo mensual medio, CMM, consommation moyenne mensuelle, "
    "consommation mensuelle moyenne",
    FALL_IN_USE: "fall in use, drop in use, fall in consumption, caída del consumo, "
    "baisse de consommation, baisse de la consommation",
    DAYS_OUT: "days out of stock, days out, stock-out days, stock stockout days, "
    "total stockout days, days of stock-out, days stocked out, out of stock days, OOS days, "
    "days OOS, DOOS, days without stock, number of days out of stock, días sin stock, "
    "días sin existencias, días de desabasto, días de desabastecimiento, días desabastecido, "
    "días de rotura, días de ruptura, días agotado, jours de rupture, jours de rupture de stock, "
    "jours en rupture, nombre de jours de rupture, nombre de jours de rupture de stock, "
    "jours sans stock",
    PAST_STOCK: f"{_CLOSING}, balance, stock balance, balance qty, running balance, "
    "stock on hand, on hand, SOH, physical count, saldo, existencias, existencia, solde, "
    "stock disponible",
    EQUIVALENT_GROUP: "equivalent group, equivalence group, equivalents group, substitution group, "
    "substitute group, interchangeable group, grupo equivalente, grupo de equivalencia, "
    "groupe équivalent, groupe d'équivalence",
    EQUIVALENT_TO: "equivalent to, equivalent item, equivalent of, substitute for, "
    "interchangeable with, equivalente a, équivalent à, équivalent de",
    COUNTS_AS: "counts as, count as, equivalence factor, equivalent units, cuenta como, "
    "compte pour",
    "Question": "question, pregunta",
    "Answer": "answer, respuesta, réponse",
    "Initial inventory": f"{_ON_HAND}, II, quantity, qty, cantidad, quantité, qté",
    "Useful life": "useful life, shelf life, UL, life, product life, vida útil, vida de anaquel, "
    "durée de vie, durée de vie utile, vie utile, durée de conservation, durée de validité",
    "Inventory cost": "inventory cost, UIC, holding cost, carrying cost, storage cost, "
    "unit holding cost, unit inventory cost, inventory holding cost, inventory carrying cost, "
    "costo de inventario, coste de inventario, costo de almacenamiento, coste de almacenamiento, "
    "costo de mantenimiento, coste de mantenimiento, costo de mantener, coste de posesión, "
    "coût de stockage, coût de possession, coût d'inventaire, coût de détention, coût du stock",
    "Stock-out cost": "stock-out cost, SOCP, USOC, shortage cost, unit stock-out cost, "
    "stock-out penalty, shortage penalty, penalty cost, out of stock cost, costo de faltante, "
    "coste de faltante, costo por faltante, costo de rotura, coste de rotura, costo de ruptura, "
    "coste de ruptura, coste de rotura de stock, costo de rotura de stock, costo de escasez, "
    "costo de desabastecimiento, coste de desabastecimiento, costo de desabasto, "
    "coût de rupture, coût de rupture de stock, coût de pénurie",
    "Service level (%)": "service level, MSL, minimum service level, min service level, "
    "target service level, service target, service, fill rate, target fill rate, "
    "nivel de servicio, nivel servicio, niveau de service, taux de service",
    "Volume": "volume, VO, unit volume, item volume, vol, volumen, volumen unitario, "
    "volume unitaire",
    "Storage zone": _ZONE,
    "Supplier": "supplier, supplier name, vendor, vendor name, preferred supplier, main supplier, "
    "distributor, wholesaler, proveedor, nombre del proveedor, fournisseur, nom du fournisseur, "
    "supplier code, supplier id, vendor id, bidder, seller",
    "Price": "purchase price, cost price, buying price, purchase cost, price, unit price, IV, "
    "unit cost, contract price, price per item, cost per item, price each, average unit cost, "
    "avg unit cost, average cost, avg cost, standard cost, unit rate, "
    "net price, precio neto, prix net, item price, item cost, cost, precio, "
    "precio unitario, precio de compra, costo unitario, coste unitario, costo, coste, prix, "
    "prix unitaire, PU, prix d'achat, coût unitaire, coût, P unit, P unitario, valor unitario, "
    "vr unitario, importe unitario, unit value, valeur unitaire",
    "Pack price": "pack price, price per pack, package price, price per package, pack cost, "
    "cost per pack, pack cost price, box price, case price, precio del envase, precio envase, "
    "precio del paquete, precio paquete, precio de caja, precio caja, prix du conditionnement, "
    "prix par conditionnement, prix de la boîte, prix du paquet, prix du colis",
    "Pack size": "pack size, rounding value, RV, package size, units per pack, units/pack, "
    "quantity per package, quantity per pack, qty per pack, qty/pack, pack quantity, pack qty, "
    "units per package, units per box, units per case, box size, case size, case pack, "
    "order multiple, size multiple, multiple, lot size, pack, unidades por envase, "
    "unidades por caja, unidades por paquete, cantidad por paquete, cantidad por envase, "
    "tamaño del envase, tamaño de envase, tamaño del paquete, tamaño de paquete, "
    "tamaño de empaque, tamaño del empaque, valor de redondeo, múltiplo, conditionnement, "
    "colisage, unités par boîte, unités par paquet, quantité par paquet, quantité par boîte, "
    "conversion factor, uom conversion factor, qty per uom, quantity per uom, units per uom, "
    "factor de conversión, facteur de conversion, qty per unit, quantity per unit, "
    "cantidad por unidad, quantité par unité, "
    "packing, pack of, unit of sale, unit pack, unidad de empaque, "
    "taille du paquet, taille du conditionnement, taille de l'emballage, valeur d'arrondi",
    "Supplier capacity": "supplier capacity, PC, vendor capacity, supply capacity, capacity, "
    "maximum order, max order, maximum order quantity, max order quantity, max order qty, "
    "size maximum, capacidad del proveedor, capacidad de proveedor, capacidad proveedor, "
    "capacidad, pedido máximo, capacité du fournisseur, capacité fournisseur, capacité, "
    "commande maximale",
    "Minimum order": "minimum order, MOQ, minimum order quantity, minimum order qty, min order, "
    "min order quantity, min order qty, order minimum, size minimum, pedido mínimo, "
    "cantidad mínima de pedido, cantidad mínima, compra mínima, commande minimum, "
    "commande minimale, minimum de commande, quantité minimale de commande, "
    "quantité minimum de commande, quantité minimale, qté min, QMC",
    "Lead time": "lead time, LT, expected lead time, supplier lead time, delivery time, "
    "delivery lead time, lead, delay, plazo de entrega, tiempo de entrega, plazo, "
    "tiempo de espera, "
    "délai de livraison, délai, délai livraison, délai d'approvisionnement",
    "Order cost": "order cost, ordering cost, cost per order, fixed order cost, fixed cost, "
    "order fee, setup cost, costo de pedido, coste de pedido, "
    "costo por pedido, coste por pedido, costo de ordenar, coût de commande, frais de commande, "
    "coût de passation",
    "Standard deviation": "standard deviation, std dev, st dev, std, SD, std deviation, sigma, "
    "deviation, desviación estándar, desviación típica, desviación, écart type",
    "Lot": "lot, lot number, lot no, lot id, lot code, batch, batch number, batch no, batch id, "
    "batch code, lot/batch, batch/lot, lote, número de lote, nº de lote, n° de lote, nº lote, "
    "numéro de lot, n° de lot, no de lot, n° lot",
    "Expires": "expires, expiry, expiry date, expiration date, expiration, expires on, exp date, "
    "exp, exp dt, expiry dt, date of expiry, expire date, expiry month, earliest expiry, "
    "nearest expiry, next expiry, use by, best before, "
    "caducidad, fecha de caducidad, fecha caducidad, "
    "caduca, vencimiento, fecha de vencimiento, fecha vencimiento, vence, fecha de expiración, "
    "péremption, date de péremption, date péremption, date d'expiration, expire, expire le, DLU",
    "Arrives": "arrives, arrival, arrival date, arrival period, expected arrival, ETA, due, "
    "due date, receipt date, expected delivery, expected delivery date, delivery date, delivery, "
    "expected date, expected on, due on, promised date, required by, expected, "
    "llega, llegada, fecha de llegada, fecha de entrega, entrega, "
    "fecha prevista, fecha de recepción, arrive, arrivée, date d'arrivée, date de livraison, "
    "livraison, livraison prévue, date de livraison prévue, date prévue, date de réception",
    "Received": "received, quantity received, qty received, received qty, received quantity, "
    "rcvd, recd, qty rcvd, qty recd, rcvd qty, recd qty, GR qty, "
    "delivered, quantity delivered, qty delivered, cantidad recibida, recibido, quantité reçue, "
    "qté reçue, reçu, cantidad entregada, entregado, quantité livrée, qté livrée, livré",
    ORDER_NUMBER: "order number, order no, order nr, order id, order ref, order reference, "
    "PO number, PO no, PO, PO id, PO ref, purchase order, purchase order number, "
    "purchase order no, número de pedido, nº de pedido, nº pedido, número de orden, "
    "orden de compra, numéro de commande, n° de commande, n° commande, bon de commande",
    DELIVERY_FEE: "delivery fee, delivery charge, delivery cost, shipping fee, shipping charge, "
    "freight charge, carriage, gastos de envío, gastos de entrega, portes, costo de envío, "
    "frais de livraison, frais de port",
    FREE_FROM: "free delivery from, free delivery above, free delivery over, free delivery, "
    "free shipping from, free shipping over, free shipping threshold, free delivery threshold, "
    "carriage paid, envío gratis desde, envío gratuito desde, portes gratis desde, franco, "
    "franco de port, livraison gratuite à partir de",
    MINIMUM_VALUE: "minimum order value, min order value, MOV, minimum value, minimum order "
    "amount, "
    "minimum spend, minimum order, min order, valor mínimo de pedido, importe mínimo, "
    "pedido mínimo, montant minimum de commande, minimum de commande, commande minimum",
    ORDER_EVERY: "order every, orders every, order interval, order cycle, review period, "
    "pedir cada, pedido cada, commander tous les, commande tous les",
    NEXT_ORDER: "next order, next order date, next order period, próximo pedido, prochaine "
    "commande",
    LATE_BY: "usually late by, days late, usual delay, average delay, retraso habitual, "
    "días de retraso, retard habituel, jours de retard",
    VALID_FROM: "valid from, price valid from, effective from, effective date, contract start, "
    "contract start date, válido desde, vigente desde, vigencia desde, valable du, valide du, "
    "valable à partir du, date d'effet",
    VALID_TO: "valid to, price valid to, price valid until, effective to, contract end, "
    "contract end date, contract expiry, vigente hasta, vigencia hasta",
    LIFE_ON_DELIVERY: "shelf life on delivery, shelf life at delivery, remaining shelf life, "
    "residual shelf life, shelf life, vida útil a la entrega, vida útil restante, "
    "durée de vie à la livraison, durée de vie restante",
    CURRENCY: "currency, currency code, ccy, moneda, divisa, devise",
    SUPPLIERS_CODE: "supplier's code, supplier's item code, supplier item code, supplier item no, "
    "supplier part no, supplier part number, supplier sku, vendor item code, vendor part number, "
    "vendor sku, referencia del proveedor, référence fournisseur, réf fournisseur",
    "Received on": "received on, date received, received date, receipt date, delivered on, "
    "fecha de recepción, recibido el, date de réception, reçu le",
    "Period": _PERIOD,
    "Year": "year, año, année, yr, anio, fiscal year, financial year, FY, año fiscal, ejercicio, "
    "exercice, année fiscale",
    "Returned": "returned, returns, qty returned, quantity returned, devoluciones, retours",
    "From": "from, from period, first period, start, start period, start date, desde, de, inicio, "
    "du, début, à partir de",
    "To": "to, to period, last period, end, end period, end date, until, through, hasta, a, fin, "
    "au, jusqu'à",
    "Amount": "amount, budget, limit, importe, monto, presupuesto, montant",
    "Zone": f"{_ZONE}, name, area, nombre, nom",
    "Capacity": "capacity, storage capacity, volume, space, capacidad, volumen, capacité",
    "Setting": "setting, settings, parameter, parameters, key, option, parámetro, ajuste, "
    "configuración, paramètre, réglage",
    "Value": "value, valor, valeur",
    "Unit": "unit, units, unit of measure, uom, unidad, unidades, unité, unités, unit of issue, "
    "issue unit, U/M, UdM, unidad de medida, unité de mesure",
}


def _fields(*names: str, **own: str) -> dict[str, dict[str, int]]:
    listed = {name: _FIELDS[name] for name in names} | own
    return {
        name: {key: rank for rank, key in enumerate(name_keys(aliases))}
        for name, aliases in listed.items()
    }


_FUND = "fund, fondo, fonds"
_OUTSTANDING = (
    "outstanding quantity, outstanding qty, outstanding, open quantity, open qty, quantity due, "
    "pending quantity, pending qty, remaining quantity, cantidad pendiente, reste à livrer, "
    "qty outstanding, quantity outstanding, qty open, qty due, qty pending, quantity pending, "
    "remaining qty, qty remaining, quantity remaining, qty to receive, quantity to receive, "
    "still to be delivered, por recibir, cantidad por recibir, pendiente de recibir, "
    "reste à recevoir, quantité restante, qté restante, "
    "on order, quantity on order"
)
_ON_ORDER = (
    f"{_OUTSTANDING}, {_QUANTITY}, order quantity, order qty, quantity ordered, "
    "qty ordered, ordered quantity, ordered qty, ordered, number of packs, cantidad pedida, "
    "quantité commandée, qté commandée"
)
OF_THE_ITEM = (
    "Safety stock",
    SAFETY_MONTHS,
    MAXIMUM_MONTHS,
    FALL_IN_USE,
    EQUIVALENT_GROUP,
    EQUIVALENT_TO,
    COUNTS_AS,
    "Useful life",
    "Inventory cost",
    "Stock-out cost",
    "Service level (%)",
    "Volume",
    "Storage zone",
)
# A forecast beside the use is not the use, and sales beside a quantity are money.
_OF_THE_PAST = f"demand, demanda, {_USED}, {_QUANTITY}, {_SALES}, {_NEEDED}, value"
_BY_PERIOD = _fields(
    "Item", "Period", "Year", Quantity=f"{_NEEDED}, {_USED}, {_SALES}, {_QUANTITY}, value"
)

# For each table and field, the rank of each name. Fields earlier in a table choose first.
ALIASES = {
    INPUT: _fields(
        "Item",
        "Name",
        "VED",
        "Initial inventory",
        "Expires",
        *OF_THE_ITEM,
        MONTHLY_USE,
        *TERMS,
        VALID_FROM,
        VALID_TO,
        DELIVERY_FEE,
        CURRENCY,
        Fund=_FUND,
    ),
    DEMAND: _BY_PERIOD | _fields("Standard deviation"),
    SETTINGS: _fields("Value", "Unit", Setting=f"{_FIELDS['Setting']}, name, nombre, nom, item"),
    VED: _fields("Item", "Name", "VED"),
    OFFERS: _fields(
        "Item",
        *TERMS,
        SUPPLIERS_CODE,
        VALID_FROM,
        DELIVERY_FEE,
        LIFE_ON_DELIVERY,
        CURRENCY,
        Active="active",
    )
    | _fields(
        **{
            VALID_TO: f"{_FIELDS[VALID_TO]}, valid until, valid till, valid through, válido "
            f"hasta, valable jusqu'au"
        }
    ),
    RATES_TABLE: _fields(
        Currency=f"{_FIELDS[CURRENCY]}, code",
        Rate="rate, exchange rate, fx rate, tipo de cambio, tasa de cambio, tasa, taux de "
        "change, taux",
    ),
    SUPPLIERS: _fields(
        *(DELIVERY_FEE, FREE_FROM, MINIMUM_VALUE, ORDER_EVERY, NEXT_ORDER, LATE_BY),
        *("Lead time", CURRENCY),
        Supplier=f"{_FIELDS['Supplier']}, name, company, nombre, nom",
        Address="address, postal address, dirección, domicilio, adresse",
        Contact="contact, contact person, contact details, email, phone, contacto, correo, "
        "teléfono, courriel, téléphone",
        Language="language, lang, idioma, lengua, langue",
        **{
            "Payment terms": "payment terms, terms of payment, payment, terms, "
            "condiciones de pago, forma de pago, conditions de paiement, conditions de règlement"
        },
    ),
    STOCK: _fields("Item", "Lot", "Expires", "Pack size", Quantity=f"{_ON_HAND}, {_QUANTITY}")
    | _fields(**{OLD_REPORT: OLD_REPORT}),
    OPEN_ORDERS: _fields(
        "Item",
        "Supplier",
        "Expires",
        "Pack size",
        "Received",
        ORDER_NUMBER,
        Quantity=_ON_ORDER,
        Arrives=f"{_FIELDS['Arrives']}, {_PERIOD}",
    ),
    ORDER_BOOK: _fields(
        ORDER_NUMBER,
        "Supplier",
        "Item",
        "Price",
        "Received",
        "Received on",
        "Pack size",
        "Expires",
        CURRENCY,
        Rate="rate",
        Ordered="ordered, order date, date ordered, ordered on, fecha de pedido, date de commande",
        Period="period, periodo, période",
        Quantity=_ON_ORDER,
        Due=_FIELDS["Arrives"],
        Status="status, estado, statut",
        Reopened="reopened",
        Site="site",
        **{"First due": "first due", "Order cost": "order cost"},
    ),
    RECEIPTS: _fields(
        ORDER_NUMBER,
        "Item",
        "Lot",
        "Expires",
        Received=f"{_FIELDS['Received']}, {_QUANTITY}",
        **{"Received on": f"{_FIELDS['Received on']}, delivery date, date, fecha"},
    ),
    LAST_PLAN: _fields(
        "Item",
        "Supplier",
        "Period",
        Quantity=_QUANTITY,
        **{name: name for name in ("Last period's quantity", "Expected use")},
    ),
    LOCKS: _fields(
        "Item", "Supplier", Period=f"order period, order date, {_PERIOD}", Quantity=_ON_ORDER
    ),
    BUDGETS: _fields(
        "From",
        "To",
        "Amount",
        Fund=_FUND,
        Spent="spent, already spent, spent so far, spent elsewhere, gastado, dépensé",
        Period=_PERIOD.removesuffix(", date, fecha"),
    ),
    STORAGE: _fields("Zone", "Capacity"),
    HISTORY: _BY_PERIOD
    | _fields(Quantity=_OF_THE_PAST)
    | _fields(DAYS_OUT, PAST_STOCK, "Returned", "Lot", "Expires", Day=""),
    DAYS_OUT: _fields("Item", "Period", "Year", Quantity=f"{_FIELDS[DAYS_OUT]}, {_QUANTITY}"),
    PAST_STOCK: _fields("Item"),
    SITES: _fields(
        Site="site, site code, site id, facility code, facility, store, ward, warehouse, location, "
        "clinic, code, sitio, establecimiento, código, structure, établissement, site name, "
        "facility name, name",
        Name="name, site name, facility name, description, nombre, nom, désignation",
        Region="region, district, province, area, región, distrito, provincia",
        Kind="kind, type, site type, facility type, tipo, clase",
        **{
            SITE_MONTHS: "months of stock, months, MOS, target months of stock, target months, "
            "min MOS, meses de stock, meses de existencias, mois de stock"
        },
    ),
    DECISIONS: _fields(
        "Item", "Lot", "Expires", "From", "To", Quantity=_QUANTITY, Decision="decision"
    ),
    ANSWERS: _fields("Question", "Answer"),
}
ITEM_KEYS = frozenset(name_keys(_ITEM))
NAME_KEYS = frozenset(name_keys(_NAME))
SETTING_HEADER_KEYS = frozenset(name_keys(_FIELDS["Setting"]))
CLOSING_KEYS = frozenset(name_keys(_CLOSING))
ON_HAND_KEYS = frozenset(name_keys(_ON_HAND))
OUTSTANDING_KEYS = frozenset(name_keys(_OUTSTANDING))
ARRIVAL_KEYS = frozenset(name_keys(_FIELDS["Arrives"]))
MAXIMUM_KEYS = frozenset(
    name_keys(
        "maximum stock, max stock, stock maximum, stock max, maximum stock level, max stock level, "
        "maximum level, max level, stock máximo, existencia máxima"
    )
)
CONSUMPTION_KEYS = frozenset(name_keys(f"{_USED}, {_SALES}"))
USE_KEYS = CONSUMPTION_KEYS | frozenset(name_keys(_NEEDED))
FIGURE_KEYS = frozenset(_BY_PERIOD["Quantity"]) | {"d"}
PACK_COUNT_KEYS = frozenset(name_keys(f"{_PACKS}, packs on hand, packs in stock"))
# A column with one of these names is the VED class only if it holds classes.
VAGUE_CLASS_KEYS = frozenset(name_keys(_FIELDS["VED"].partition("criticité,")[2]))
# Columns that are left out without a warning.
UNUSED_KEYS = frozenset(
    name_keys(
        "mean, average, avg, minimum, min, maximum, max, total, totals, grand total, sum, media, "
        "promedio, mínimo, máximo, suma, moyenne, somme, optimum safety stock, no, nr, n°, s/n, "
        "sr, row, line, index, id, notes, note, comment, comments, remarks, unit, uom, "
        "order date, date ordered, manufacture date, mfg date, date received, "
        "unit of measure, value, stock value, total value, barcode, ean, gtin, upc, ndc"
    )
)
UNIT_KEYS = frozenset(name_keys(_FIELDS["Unit"]))
# Elsewhere these are a price, or the expiry date of a lot.
TWO_WAY_KEYS = frozenset((*ALIASES[RATES_TABLE]["Rate"], *ALIASES[OFFERS][VALID_TO]))
CURRENCY_KEYS = frozenset(name_keys(_FIELDS[CURRENCY]))
# A row of units is no header, so the word Unit does not count. A lone letter may be an item.
KNOWN_KEYS = (
    MAXIMUM_KEYS
    | {"status", "estado", "statut", "etat"}
    | frozenset(
        key
        for fields in ALIASES.values()
        for name, ranks in fields.items()
        if name != "Unit"
        for key in ranks
        if len(key) > 1
    )
)

# A name that holds the words of several tables belongs to the first of them.
TABLE_ALIASES = {
    table: name_keys(f"{table}, {names}")
    for table, names in {
        DAYS_OUT: "days out, stock-out days, días sin stock, días de desabasto, jours de rupture",
        PAST_STOCK: "closing stocks, closing balance, closing balances, saldo final, stock final",
        ANSWERS: "respuestas, réponses",
        RATES_TABLE: "exchange rate, rates, fx, currencies, tipos de cambio, taux de change",
        ORDER_BOOK: "libro de pedidos, carnet de commandes",
        RECEIPTS: "goods received, recepciones, réceptions",
        DECISIONS: "decisiones de transferencia, décisions de transfert",
        LAST_PLAN: "último plan, dernier plan",
        HISTORY: "past use, historical, past, consumption, usage, issues, historial, histórico, "
        "historia, consumo, consumos, historique, consommation, consommations, sales, ventas, "
        "ventes, dispensing, dispensed, dispensación, dispensation",
        LOCKS: "locked, locks, fixed orders, firm orders, pedidos fijos, pedidos bloqueados, "
        "commandes fermes, commandes verrouillées, commandes bloquées",
        OPEN_ORDERS: "on order, purchase orders, pending orders, outstanding orders, pipeline, "
        "in transit, pedidos abiertos, pedidos pendientes, pedidos en curso, órdenes abiertas, "
        "commandes en cours, commandes ouvertes, órdenes de compra, bons de commande",
        DEMAND: "demands, forecast, forecasts, needs, requirements, demanda, previsión, demande, "
        "prévision, prévisions, besoins",
        OFFERS: "offer, suppliers, vendors, prices, price list, quotes, ofertas, proveedores, "
        "precios, offres, fournisseurs, tarifs, tarif, tarifa, order form, liste de prix",
        SUPPLIERS: "vendors, proveedores, fournisseurs",
        VED: "VEN, classification, clasificación",
        SETTINGS: "setting, parameters, config, ajustes, configuración, parámetros, paramètres, "
        "réglages",
        BUDGETS: "budget, presupuestos, presupuesto",
        STORAGE: "zones, almacenamiento, zonas, stockage",
        STOCK: "stocks, lots, batches, inventory, existencias, lotes, inventario, inventaire, "
        "count, stocktake, SOH, conteo, recuento, comptage",
        INPUT: "input, inputs, items, item list, item master, products, catalogue, catalog, "
        "datos de entrada, artículos, productos, données d'entrée, articles, produits",
        SITES: "facilities, site list, facility list, wards, clinics, sitios, establecimientos",
    }.items()
}
