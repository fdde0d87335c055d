from surveyweb.command import main

raise SystemExit(main())
