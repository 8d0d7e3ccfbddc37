name: two-tenants
description: A blueprint in one tenant, with its principal and an agent in another
runtime:
  name: nodejs
  options:
    tsconfig: ../tsconfig.json
main: index.ts
