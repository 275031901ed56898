// One calculation sheet. The data is from export/calculation.py.
#import "calculation_parts.typ": *
#set document(title: data.sheet.title + ": " + data.sheet.product + ", " + data.sheet.subject)
#show: styled
#calculation(data.sheet)
