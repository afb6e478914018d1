import { migration, type Schema } from '@leadline/database';
import { AuditRecord } from './audit/audit-record.entity';
import { Session, SignInLink } from './sessions/session.entity';
import { Token } from './tokens/token.entity';

const createTables = migration(
  '0001-access',
  `create table tokens (
     id serial primary key,
     hash text not null unique,
     name text not null unique,
     role text not null,
     project_ids jsonb,
     created_by text not null,
     created_at timestamptz not null,
     expires_at timestamptz,
     last_used_at timestamptz
   );
   create table sessions (
     id serial primary key,
     hash text not null unique,
     method text not null,
     identity jsonb not null,
     token_id integer references tokens on delete cascade,
     roles_hash text,
     created_at timestamptz not null,
     expires_at timestamptz not null
   );
   create table sign_in_links (hash text primary key, expires_at timestamptz not null);
   create table audit_log (
     id uuid primary key,
     at timestamptz not null,
     actor text not null,
     role text not null,
     action text not null,
     method text not null,
     path text not null,
     target text,
     fields jsonb not null
   );
   create index on audit_log (at);`,
);

export const accessSchema: Schema = {
  name: 'access',
  entities: [Token, Session, SignInLink, AuditRecord],
  migrations: [createTables],
};
