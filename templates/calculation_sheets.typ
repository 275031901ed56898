// Some of a schedule's sheets, for calculation_schedule.typ. Each gives one bookmark, at its first page.
#import "calculation_parts.typ": *
#show: styled
#for sheet in data.sheets { calculation(sheet, alone: false) }
