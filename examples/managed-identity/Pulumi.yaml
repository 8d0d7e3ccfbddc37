name: managed-identity
description: An agent in Azure that signs in with a managed identity
runtime:
  name: nodejs
  options:
    tsconfig: ../tsconfig.json
main: index.ts
