\ A workshop makes chairs and tables from limited wood, labour and varnish.
Maximize
 profit: 45 chairs + 80 tables
Subject To
 wood:    5 chairs + 20 tables <= 410
 labour: 10 chairs + 15 tables <= 450
 varnish: 0.1 chairs + 0.3 tables <= 6.5
End
