name: key-vault
description: A rotating password that reaches its workload through Key Vault
runtime:
  name: nodejs
  options:
    tsconfig: ../tsconfig.json
main: index.ts
