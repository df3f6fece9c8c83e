description: Reads the sales of one region
elasticsearch:
  indices:
    - names: [sales-*]
      privileges: [read]
      query:
        term: { region: emea }
kibana:
  - spaces: [sales]
    feature:
      dashboard: [read]
